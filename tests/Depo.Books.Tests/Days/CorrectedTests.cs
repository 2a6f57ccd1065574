using Depo.Books.Tests.Positions;

namespace Depo.Books.Tests.Days;

public class CorrectedTests : KnowingTest
{
    private static readonly DateTimeOffset Friday = new(2034, 6, 16, 14, 0, 0, TimeSpan.FromHours(3));

    [Test]
    public async Task What_is_corrected_under_its_id_has_failed_only_on_an_earlier_day()
    {
        var (quick, slow, twice) = (Samples.Instruction("dcc"), Samples.Instruction("dcc"), Samples.Instruction("dcc"));
        Platform.Clock.Set(Friday);
        await SubmitAsync(quick, "XX", attempt: 1, "rejected");
        await SubmitAsync(quick, "DCLC", attempt: 2, "sent");
        await SubmitAsync(twice, "XX", attempt: 1, "rejected");
        await SubmitAsync(twice, "YY", attempt: 2, "rejected");
        await SubmitAsync(slow, "XX", attempt: 1, "rejected");
        Platform.Clock.Set(Friday.AddDays(3));
        await SubmitAsync(slow, "DCLC", attempt: 2, "sent");

        var failed = (await Api.GetAsync($"/v1/days/{Friday:yyyy-MM-dd}")).Body["failed"].AsArray()
            .Where(line => (string)line["status"] == "rejected");

        Assert.That(Rows(failed, "id"), Is.EquivalentTo([(string)slow["id"], (string)twice["id"]]));

        async Task SubmitAsync(JsonObject instruction, string place, int attempt, string status) => await Api.AwaitAsync(
            await Api.SubmitAsync(instruction.With($"{{'placeOfSettlement': '{place}', 'settlementDate': '2034-06-30'}}")),
            state => ((int)state["attempt"], (string)state["status"]) == (attempt, status));
    }
}
