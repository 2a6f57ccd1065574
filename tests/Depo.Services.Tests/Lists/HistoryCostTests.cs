using System.Reflection;
using Depo.Contracts;
using Depo.Domain;
using Depo.Hosting;
using Depo.Ingest;
using Depo.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Depo.Services.Tests.Lists;

/// <summary>Each test counts the store calls and rows of a request, adds finished work, and counts again.</summary>
public class HistoryCostTests
{
    private static readonly DateTimeOffset Now = new(2034, 6, 15, 13, 0, 0, TimeSpan.Zero);

    private Platform platform;
    private CountingStore counting;

    private IStore Store => counting.Inner;

    [SetUp]
    public async Task Start()
    {
        platform = await Platform.CreateAsync();
        platform.Clock.Set(Now);
        var store = DispatchProxy.Create<IStore, CountingStore>();
        counting = (CountingStore)store;
        counting.Inner = Pipeline.OpenStore(platform.Open());
        await platform.StartAsync(adjust: builder => builder.Services.AddHttpContextAccessor().AddSingleton(_ => store));
    }

    [TearDown]
    public async Task Stop() => await platform.DisposeAsync();

    [Test]
    public async Task A_day_s_report_reads_nothing_that_ended_before_its_period()
    {
        await StoreAsync("TODAY", Now.AddHours(-1));
        var before = await CostAsync("/v1/days/today");

        // The report begins on the evening of the 14th in UTC, when the channels' days do.
        await Task.WhenAll(Enumerable.Range(0, 100).Select(days => StoreAsync($"OLD-{days}", Now.AddDays(-1 - days))));

        Assert.That(await CostAsync("/v1/days/today"), Is.EqualTo(before));
        Assert.That((await platform.Api.GetAsync("/v1/days/today")).Body["cancelled"].AsArray(), Has.Count.EqualTo(1));
    }

    [Test]
    public async Task The_summary_and_what_needs_a_person_read_nothing_of_earlier_weeks()
    {
        await StoreAsync("TODAY", Now.AddHours(-1), Status.Rejected);
        var before = (await CostAsync("/v1/summary"), await CostAsync("/v1/instructions?needs=person"));

        await Task.WhenAll(Enumerable.Range(7, 100).Select(days => StoreAsync($"OLD-{days}", Now.AddDays(-days), Status.Rejected)));

        Assert.That((await CostAsync("/v1/summary"), await CostAsync("/v1/instructions?needs=person")), Is.EqualTo(before));
    }

    [Test]
    [Category("Slow")]
    public async Task A_search_reads_no_older_instruction_or_letter_that_is_finished_unless_it_matches()
    {
        await Task.WhenAll(Enumerable.Range(0, 5600).Select(number => StoreAsync($"NEW-{number}", Now.AddSeconds(-number))));
        await StoreAsync("OLD-654321", Now.AddMonths(-8));
        var before = await CostAsync("/v1/instructions?search=54321");

        await Task.WhenAll(Enumerable.Range(0, 200).Select(number =>
            StoreAsync($"OLD-{number}", Now.AddDays(-7 - number), number % 2 == 0 ? Status.Cancelled : Status.Sent)));

        Assert.That(await CostAsync("/v1/instructions?search=54321"), Is.EqualTo(before));
        Assert.That((await platform.Api.ListAsync("/v1/instructions?search=54321")).Select(IdOf), Is.EqualTo(["OLD-654321"]));
    }

    [Test]
    public async Task The_open_letters_are_found_without_those_that_were_read_or_answered()
    {
        await ReceiveAsync("UNREAD");
        var before = await CostAsync("/v1/open-letters");

        await MarkAsync(await ReceiveAsync("READ"), needsAnswer: false);
        await MarkAsync(await ReceiveAsync("ASKING"), needsAnswer: true);
        await platform.Api.AwaitAsync(await AnswerAsync("ASKING"), "sent");
        await NoteClosedAsync();

        Assert.That(await CostAsync("/v1/open-letters"), Is.EqualTo(before));
        Assert.That(await OpenLettersAsync(), Is.EqualTo(["UNREAD"]));
    }

    [Test]
    public async Task A_letter_that_was_closed_opens_again_when_it_needs_an_answer_or_its_answer_waits_or_fails()
    {
        var (marked, waiting) = (await ReceiveAsync("MARKED"), await ReceiveAsync("WAITING"));
        await ReceiveAsync("UNREAD");
        await MarkAsync(await ReceiveAsync("FAILED"), needsAnswer: true);
        await MarkAsync(marked, needsAnswer: false);
        await MarkAsync(waiting, needsAnswer: false);
        var failing = await AnswerAsync("FAILED");
        await platform.Api.AwaitAsync(failing, "sent");
        await NoteClosedAsync();
        Assert.That(await OpenLettersAsync(), Is.EqualTo(["UNREAD"]));

        await MarkAsync(marked, needsAnswer: true);
        await platform.Api.ActAsync(failing, "outcome", """{"status":"rejected","reason":"It did not arrive"}""");
        await platform.Api.AwaitAsync(failing, "rejected");
        await platform.Api.PostAsync("/v1/channels/dcc/pause");
        await Eventually.TrueAsync(async () =>
            (await platform.Api.ListAsync("/v1/channels")).Exists(each => (bool?)each["isPaused"] == true));
        await platform.Api.AwaitAsync(await AnswerAsync("WAITING"), "held");
        await NoteClosedAsync();

        Assert.That(await OpenLettersAsync(), Is.EqualTo(["FAILED", "UNREAD", "WAITING", "MARKED"]));
    }

    private static string IdOf(JsonNode item) => (string)item["id"];

    private async Task<int> CostAsync(string path)
    {
        var before = counting.Cost;
        Assert.That((await platform.Api.GetAsync(path)).Status, Is.EqualTo(HttpStatusCode.OK));
        Assert.That(counting.Cost, Is.GreaterThan(before));
        return counting.Cost - before;
    }

    private Task<bool> NoteClosedAsync() => platform.Services.GetRequiredService<ClosedLetters>().RunOnceAsync(default);

    private async Task<string[]> OpenLettersAsync() =>
        [.. (await platform.Api.ListAsync("/v1/open-letters?limit=1")).Select(letter => (string)letter["reference"])];

    private Task<Answer> MarkAsync(string letter, bool needsAnswer) =>
        platform.Api.PostAsync($"/v1/notices/{letter}/read", new JsonObject { ["needsAnswer"] = needsAnswer });

    private Task<string> AnswerAsync(string reference) => platform.Api.SubmitAsync(new JsonObject().With(
        $"{{'id': 'TO-{reference}', 'channel': 'dcc', 'type': 'MT599', 'fields': {{'relatedReference': '{reference}', 'text': 'Yes.'}}}}"));

    private async Task<string> ReceiveAsync(string reference)
    {
        Replies.DccPair("599", $":20:{reference}\n:79:Who is your operator?").Put(platform.Folders.In("dcc"));
        return IdOf(await Eventually.GetAsync(
            async () => (await platform.Api.ListAsync("/v1/notices")).Find(each => (string)each["reference"] == reference),
            found => found is not null));
    }

    /// <param name="status"><c>Sent</c> gives a letter, which is finished once it has left.</param>
    private Task<bool> StoreAsync(string id, DateTimeOffset at, Status status = Status.Cancelled)
    {
        var context = BareContext.Of(id, at) with { GoesUnanswered = status == Status.Sent ? true : null };
        var entry = new Entry(status == Status.Sent ? EntryKind.Sent : EntryKind.Ended, "", 1, at) { Status = status, Context = context };
        return Store.InsertAsync(Timelines.All, id, new Timeline([entry]), CancellationToken.None);
    }

    /// <summary>Counts the calls that a request to the API makes, and the rows that they read or count.</summary>
    public class CountingStore : DispatchProxy
    {
        private readonly HttpContextAccessor request = new();
        private int cost;

        public IStore Inner { get; set; }

        public int Cost => cost;

        protected override object Invoke(MethodInfo targetMethod, object[] args)
        {
            var result = targetMethod.Invoke(Inner, args);
            if (request.HttpContext is not null)
            {
                var rows = targetMethod.Name switch
                {
                    nameof(IStore.QueryAsync) => ((IEnumerable<object>)PropertyOf(PropertyOf(result, "Result"), "Items")).Count(),
                    nameof(IStore.CountAsync) => (int)((Task<long>)result).Result,
                    _ => 0,
                };
                Interlocked.Add(ref cost, 1 + rows);
            }

            return result;
        }

        private static object PropertyOf(object owner, string name) => owner.GetType().GetProperty(name).GetValue(owner);
    }
}
