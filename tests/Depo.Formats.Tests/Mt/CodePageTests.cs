using CsCheck;
using Depo.Formats.Dcc;
using Depo.Formats.Mt;

namespace Depo.Formats.Tests.Mt;

/// <summary>Lines of every length around the vectors' width, against the runtime's windows-1251.</summary>
public class CodePageTests
{
    private static readonly MtSyntax Syntax = new DccFormat().Syntax;

    private static readonly Gen<string> Texts = Gen
        .OneOf(Gen.String[Gen.Char["Az09 :/~"], 0, 50], Gen.String[Gen.Char["Az09 \tЯё№«"], 0, 50])
        .Array[1, 8].Select(lines => string.Concat(lines.Select(line => $"x{line}x\n")));

    [Test]
    public void Text_is_encoded_with_CR_LF() => Texts.ForAll(text =>
    {
        var (bytes, lacking) = Syntax.Encode(text);

        Assert.That(lacking, Is.Null);
        Assert.That(bytes, Is.EqualTo(BytesOf(text)));
    });

    [Test]
    public void Bytes_are_decoded_with_line_feeds() =>
        Texts.ForAll(text => MtReader.Open(BytesOf(text), Syntax, default, isNew: true).Text.SequenceEqual(text));

    // Each has the low byte of a Latin letter.
    [Test]
    public void A_character_outside_the_code_page_is_found_at_any_place([Values('Ł', '乡')] char lacking, [Range(0, 40, 5)] int at) =>
        Assert.That(Syntax.Encode(new string('x', 60).Insert(at, $"{lacking}")).Lacking, Is.EqualTo(lacking));

    private static byte[] BytesOf(string text) => Encodings.Windows1251.GetBytes(text.ReplaceLineEndings("\r\n"));
}
