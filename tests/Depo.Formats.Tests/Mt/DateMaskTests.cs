using System.Globalization;
using CsCheck;
using Depo.Formats.Mt;

namespace Depo.Formats.Tests.Mt;

/// <summary>The expected values are those of the runtime's own parser.</summary>
[TestFixture("yyMMdd")]
[TestFixture("ddMMyyyy")]
[TestFixture("yyMMdd/HHmm")]
[TestFixture("yyyy-MM-ddTHH:mm:ss")]
public class DateMaskTests(string mask)
{
    private static readonly Gen<DateTime> Times = Gen.DateTime[new DateTime(1950, 1, 1), new DateTime(2049, 12, 31)];

    [Test]
    public void A_text_with_any_one_character_changed_is_read_or_refused_as_by_the_runtime() =>
        Gen.Select(Times, Gen.Int[0, mask.Length - 1], Gen.Char["0123456789/:-T О"]).ForAll(
            sample =>
            {
                var (time, at, other) = sample;
                var text = time.ToString(mask, CultureInfo.InvariantCulture).Remove(at, 1).Insert(at, $"{other}");
                var isDate = DateTime.TryParseExact(text, mask, CultureInfo.InvariantCulture, DateTimeStyles.None, out var expected);
                Assert.That(new DateMask(mask).Parse(text), Is.EqualTo(isDate && expected.Year is > 1 and < 9999 ? expected : null));
            },
            quick: 3000);
}
