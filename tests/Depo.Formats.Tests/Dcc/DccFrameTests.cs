using Depo.Contracts;
using Depo.Formats.Dcc;
using Depo.Formats.Mt;
using Depo.Formats.Tests.Mt;
using static Depo.Formats.Tests.Dcc.Sample;

namespace Depo.Formats.Tests.Dcc;

/// <summary>The envelope, the header, the closing line and what follows it.</summary>
public class DccFrameTests
{
    private static readonly string Letter = Outbound(599, ":20:R1~:79:Текст");

    [TestCase($"To: {Sample.Dcc}~Subject: MT599~From: {Us}~", "")]
    [TestCase("To: Email@dcc.cso~From: Email@xxxxm.dcc~Type: 599", "")]
    [TestCase("To: Email@dcc.cso~From: Email@other.dcc~Type: 599", "warning From dcc-envelope-disagrees")]
    [TestCase("To: Email@dcc.cso~From: Email@xxxxm.dcc~Type: 520", "error Type dcc-envelope-disagrees")]
    [TestCase($"To: {Sample.Dcc}~Subject: MT522~From: {Us}~", "error Subject dcc-envelope-disagrees")]
    [TestCase($"To: {Sample.Dcc}~Subject: MT599~From: yyyy <C=ru/S=yyyy>~", "error From dcc-envelope-disagrees")]
    [TestCase($"To: {Us}~Subject: MT599~From: {Us}~", "error To dcc-envelope-disagrees")]
    [TestCase($"To: {Sample.Dcc}~From: {Us}~", "error Subject dcc-envelope-malformed")]
    public void An_envelope_must_agree_with_its_message(string envelope, string expected) =>
        Assert.That(Brief(ReadPair(Lines(envelope)).Findings), Is.EqualTo(expected is "" ? [] : new[] { expected }));

    [TestCase("To: nobody~From: Email@xxxxm.dcc~Type: 599", "To: nobody", "To: cso <…/S=cso> / Email@dcc.cso")]
    [TestCase("To: Email@dcc.cso~Type: 599", "To: Email@dcc.cso, Type: 599", "From: xxxx <…/S=xxxx> / Email@xxxx.dcc")]
    [TestCase("To: Email@dcc.cso~From: Email@xxxxm.dcc~Type: 5", "Type: 5", "Subject: MT599 / Type: 599")]
    public void A_bad_envelope_is_shown_the_line_that_agrees_with_its_message(string envelope, string found, string expected) =>
        Assert.That(
            ReadPair(Lines(envelope)).Findings.Select(each => each.Message),
            Is.EqualTo([$"found '{found}' in the .ENV file; expected {expected}"]));

    [TestCase($"To: {Sample.Dcc}~Subject: MT599~From: {Us}")]
    [TestCase("To: Email@dcc.cso~From: Email@xxxxm.dcc~Type: 599")]
    public void An_envelope_cut_short_at_any_byte_has_an_error(string envelope) =>
        Assert.That(
            Enumerable.Range(0, Lines(envelope).Length).Where(length => !ReadPair(Lines(envelope)[..length]).Findings.HasErrors()),
            Is.Empty);

    [Test]
    public void A_channel_chooses_the_email_envelope()
    {
        var written =
            Sample.Dialect.Render(Receipt, Context with { Channel = Channel(("envelope", "email"), ("envelopeClient", "broke")) });

        Assert.That(Text(written.File.Envelope), Is.EqualTo(Lines("To: Email@dcc.cso~From: Email@broke.dcc~Type: 520~")));
        Assert.That(written.Findings, Is.Empty);
    }

    [TestCase("broke", "broke", true)]
    [TestCase("broke", "xxxxm", false)]
    [TestCase("", "xxxxm", true)]
    [TestCase("", "other", false)]
    public void Our_five_letter_identifier_is_ours_in_a_header_and_in_a_cash_message_s_envelope(string setting, string client, bool isOurs)
    {
        var channel = Channel(("envelopeClient", setting));
        var letter = Inbound(599, ":20:C9~:79:Текст").Replace(Us, $"Email@{client}.dcc").Replace(Sample.Dcc, "Email@dcc.cso");
        var cash = new MessageFile(
            Bytes(InBlocks(900, "DCLCRUMM", ":20:C9~:21:R1~:25:9~:32A:310305USD5,")),
            Bytes(Lines($"To: Email@{client}.dcc~From: Email@dcc.cso~Type: 900~")));
        string[] expected = isOurs ? [] : ["error To dcc-wrong-address"];

        Assert.That(Brief(Read(letter, channel).Findings), Is.EqualTo(expected));
        Assert.That(Brief(Sample.Dialect.Read(cash, new(channel)).Single().Findings), Is.EqualTo(expected));
    }

    [Test]
    public void A_header_with_our_email_address_is_from_the_channel_s_sender() =>
        Assert.That(Read(Letter.Replace(Us, "Email@broke.dcc"), Channel(("envelopeClient", "broke"))).Sender, Is.EqualTo("xxxx"));

    [TestCase("xxxx", "yyyy", "error From dcc-wrong-address")]
    [TestCase("cso", "bank", "error To dcc-wrong-address")]
    [TestCase("310303/1215", "310303/2515", "error Date/Time bad-header")]
    [TestCase("Priority: Z\r\n", "", "error Priority missing-field")]
    [TestCase("599", "597", "error Type unknown-type")]
    [TestCase("\r\n-\r\n", "\r\n", "error  message-cut-short")]
    public void A_wrong_header_is_named(string remove, string put, string expected) =>
        Assert.That(Brief(Read(Letter.Replace(remove, put), Channel()).Findings), Is.EqualTo(new[] { expected }));

    [Test]
    public void A_confirmation_that_is_not_from_DCC_is_an_error() => Assert.That(
        Brief(Read(Outbound(530, $":20:C9~:21:R1~:30:310305~{Terms}~:87D:NOM DCLC")).Findings),
        Is.EquivalentTo(new[] { "error From dcc-wrong-address", "error To dcc-wrong-address" }));

    [TestCase(false)]
    [TestCase(true)]
    public void A_signature_after_the_closing_line_is_kept_byte_for_byte(bool isInBlocks)
    {
        var text = isInBlocks ? InBlocks(900, "DCLCRUMM", ":20:C9~:21:R1~:25:9~:32A:310305USD5,") : Inbound(599, ":20:C9~:79:Текст");
        byte[] file = [.. Bytes(text), 0x76, 0x00, 0x98, 0x0A, 0x0A, 0xFF, 0x0D, 0x1A];

        var message = Sample.Dialect.Read(new MessageFile(file)).Single();

        Assert.That((message.HasSignatureTrailer, Read(text).HasSignatureTrailer), Is.EqualTo((true, false)));
        Assert.That(message.Findings, Is.Empty);
        Assert.That(
            Sample.Dialect.Build(new MessageDraft(message.Type, null, message.Header, message.Fields)).File.Body.ToArray(),
            Is.EqualTo(file));
    }

    [TestCase(":20:R1~:79:Один~-~:21:R0")]
    [TestCase(":20:R1~:79:Один~-~два")]
    public void More_of_the_message_after_a_closing_line_is_no_signature(string fields) =>
        Assert.That(Brief(Read(Outbound(599, fields)).Findings), Is.EqualTo(new[] { "error  stray-text" }));

    [Test]
    public void A_second_message_in_the_file_is_no_signature() =>
        Assert.That(Brief(Read(Letter + Letter).Findings), Is.EqualTo(new[] { "error  stray-text" }));

    [Test]
    public void A_parsed_field_full_of_long_lines_is_built_as_it_was()
    {
        var description = string.Concat(Enumerable.Repeat($"~{new string('я', 38)}", 4));
        var text = Outbound(520, $":20:R1~{Terms}{description}~:87D:NOM DCLC~:85C:/7702");
        var message = Read(text);

        Assert.That(Body(Sample.Dialect.Build(new MessageDraft("MT520", null, message.Header, message.Fields))), Is.EqualTo(text));
    }

    [TestCase("envelope", "fax", "envelope")]
    [TestCase("cash:bankBic", "CHAS", "cash:bankBic")]
    [TestCase("securities:table", "ISSUES", "securities:isinColumn")]
    [TestCase("statement:isinColumn", "first", "statement:isinColumn")]
    [TestCase("envelop", "email", "envelop")]
    public void A_wrong_setting_is_named(string name, string value, string expected) =>
        Assert.That(Sample.Dialect.CheckChannel(Channel((name, value))).Select(problem => problem.Setting), Is.EqualTo(new[] { expected }));

    [Test]
    public void The_reference_page_has_the_current_tables() =>
        ReferencePage.AssertCurrent("docs/formats/dcc.md", MtReference.Tables(DccLayouts.All));

    private static ParsedMessage ReadPair(string envelope) => Sample.Dialect.Read(new MessageFile(Bytes(Letter), Bytes(envelope))).Single();
}
