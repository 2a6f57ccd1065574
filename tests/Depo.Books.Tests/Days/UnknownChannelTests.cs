using Depo.Books.Tests.Positions;

namespace Depo.Books.Tests.Days;

public class UnknownChannelTests : KnowingTest
{
    [Test]
    public async Task An_instruction_for_a_mistyped_channel_has_failed_under_no_channel()
    {
        var id = await Api.SubmitAsync(Samples.Instruction("dcc").With("{'channel': 'dccc'}"));
        await Api.AwaitAsync(id, state => (string)state["status"] == "rejected");

        var report = (await Api.GetAsync("/v1/days/today")).Body;

        var failures = report["channels"].AsArray().Where(totals => (int)totals["failed"] > 0);
        Assert.That(failures.Select(totals => ((string)totals["channel"], (int)totals["failed"])), Is.EqualTo([((string)null, 1)]));
        Assert.That(Rows(report["channels"].AsArray(), "channel"), Has.None.EqualTo("dccc"));
        Assert.That(Rows(report["failed"].AsArray(), "id"), Is.EqualTo([id]));
    }
}
