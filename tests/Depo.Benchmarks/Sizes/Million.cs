using System.Globalization;
using System.Text.Json.Nodes;
using Depo.Contracts;
using Depo.Harness;

namespace Depo.Benchmarks;

/// <summary>What a desk asks all day, with a million instructions stored against ten thousand, of which the same are today's.</summary>
internal static class Million
{
    private const int Small = 10_000, Large = 1_000_000, DaysInYear = 249;
    private const int WarmUps = 3, Turns = 21, PageSize = 50;

    public static async IAsyncEnumerable<Figure> MeasureAsync(Scale scale)
    {
        // At a smaller scale the large history has fewer days, each as full as the present one.
        var count = Math.Max(scale.Of(Large), 5 * History.OfToday);
        foreach (var (mode, name) in ((Mode, string)[])[(Mode.Embedded, "SQLite"), (Mode.Distributed, "MongoDB")])
        {
            await using var small = await History.FillAsync(mode, Small, DaysInYear);
            await using var large = await History.FillAsync(mode, count, days: (count / History.OfToday) - 1);
            var random = new Random(1);
            yield return await MeasureAsync("Today", _ => Today());
            yield return await MeasureAsync("Search by a fragment", history => [Search(random.Next(history.Finished / 2))]);
            yield return await MeasureAsync("End-of-day report", _ => [Report()]);

            async Task<Figure> MeasureAsync(string work, Func<History, Question[]> questions)
            {
                var (ours, baseline) = await Race.RunAsync(
                    () => AskAsync(large, questions(large)), () => AskAsync(small, questions(small)), WarmUps + Turns);
                return Figure.OfTime(
                    $"{work} in {name}, {large.Count:N0} stored against {small.Count:N0}",
                    ours.Skip(WarmUps).Percentile(50),
                    baseline.Skip(WarmUps).Percentile(50),
                    atMost: 2);
            }
        }
    }

    private static async Task<TimeSpan> AskAsync(History history, Question[] questions)
    {
        byte[][] answers = null;
        var took = await Race.TimeAsync(async () =>
            answers = await Task.WhenAll(questions.Select(question => history.Api.Http.GetByteArrayAsync(question.Path))));
        foreach (var ((path, expected, read), answer) in questions.Zip(answers))
        {
            if (read(JsonNode.Parse(answer)) is var found && found != expected)
            {
                throw new InvalidOperationException($"With {history.Count} stored, {path} gave '{found}' and not '{expected}'.");
            }
        }

        return took;
    }

    /// <summary>Every request of the console's page.</summary>
    private static Question[] Today() =>
    [
        new(
            $"/v1/summary?since={Uri.EscapeDataString($"{History.Now - History.Now.TimeOfDay:O}")}",
            $"held {History.Held}, sent {History.Sent}, settled {History.Settled}, rejected {History.Rejected}; {History.OfToday}",
            body => string.Join(", ", body["counts"].AsArray().Select(each => $"{each["status"]} {each["count"]}"))
                + $"; {body["flow"].AsArray().Sum(hour => (int)hour["received"])}"),
        new("/v1/channels", "dcc", body => (string)body["items"].AsArray().Single(channel => (string)channel["name"] == "dcc")["name"]),
        .. NeedKinds.All.Select(kind => List($"instructions?needs={kind}&", kind is NeedKinds.Held or NeedKinds.Rejected ? PageSize : 0)),
        .. Enum.GetValues<FirmTable>().Select(table => List($"{table.Route()}?proposed=true&", 0)),
        List("approvals/breaks?", 0),
        List("breaks?", History.OfToday / History.BreakOneIn),
        List("deals?needsClosing=true&", 0),
        List("open-letters?", 1),
    ];

    private static Question List(string path, int items) =>
        new($"/v1/{path}limit={PageSize}", $"{items}", body => $"{body["items"].AsArray().Count}");

    /// <summary>For the digits of an id from the older half of the history.</summary>
    private static Question Search(int number) => new(
        $"/v1/instructions?limit={PageSize}&search={number.ToString("D7", CultureInfo.InvariantCulture)}",
        History.IdOf(number),
        body => $"{string.Join(' ', body["items"].AsArray().Select(state => state["id"]))}{body["next"]}");

    private static Question Report()
    {
        string[] totals = ["sent", "settled", "failed", "open", "breaks", "manualActions"];
        const int Breaks = History.OfToday / History.BreakOneIn;
        int[] expected =
        [
            History.Settled + History.Sent, History.Settled, History.Rejected, History.Sent + History.Held, Breaks, Breaks,
            History.Opening - (History.Settled * History.Quantity),
        ];
        return new("/v1/days/today", string.Join(' ', expected), body =>
        {
            var channel = body["channels"].AsArray().Single(each => (string)each["channel"] == "dcc");
            return string.Join(' ', totals.Select(total => channel[total]).Append(body["positions"].AsArray().Single()["held"]));
        });
    }

    private sealed record Question(string Path, string Expected, Func<JsonNode, string> Read);
}
