using System.Net;
using Depo.Contracts;
using Depo.Contracts.Api;
using Depo.Domain;
using Depo.Harness;
using Depo.Hosting;
using Depo.Ingest;
using Depo.Storage;
using Depo.Testing;

namespace Depo.Benchmarks;

/// <summary>
/// The API over a store with one day's work and the finished work of the business days before it. Four instructions, a statement and a
/// letter go through the pipeline. The rest are copies of their records, written through <see cref="IStore"/>.
/// </summary>
internal sealed class History(Platform platform, int count, int days) : IAsyncDisposable
{
    /// <summary>The present day's work, which is a million in a year.</summary>
    public const int Settled = 2400, Sent = 1400, Rejected = 100, Held = 100, OfToday = Settled + Sent + Rejected + Held;

    /// <summary>One instruction in so many has a break, and a manual action. Today's breaks are open.</summary>
    public const int BreakOneIn = 100;

    public const int Opening = 100_000_000, Quantity = 640;

    private const int RejectedOneIn = 20, LetterOneIn = 2000, AtOnce = 200;

    private static readonly TimeSpan WorkingHours = TimeSpan.FromHours(6);

    public static DateTimeOffset Now { get; } = new(2034, 6, 15, 16, 0, 0, TimeSpan.FromHours(3));

    public Api Api => platform.Api;

    public int Count => count;

    /// <summary>The numbers below it are those of earlier days, oldest first.</summary>
    public int Finished => count - OfToday;

    public static string IdOf(int number) => $"TRD-{number:D7}";

    public static async Task<History> FillAsync(Mode mode, int count, int days)
    {
        var history = new History(await Installations.CreateAsync(mode), count, days);
        try
        {
            await history.FillAsync();
            return history;
        }
        catch
        {
            await history.DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync() => platform.DisposeAsync();

    private static string ReferenceOf(int number) => $"REF{number:D7}";

    private static BreakRecord BreakOf(string id, DateTimeOffset at, bool isOpen)
    {
        BreakStep[] steps = isOpen ? [new(at, "opened")] : [new(at, "opened"), new(at.AddMinutes(1), "resolved", "operator", "Agreed")];
        var found = new Break { Id = $"B{id}", Kind = BreakKinds.Mismatch, Detail = "The quantity differs.", OpenedAt = at };
        return new(found with { InstructionId = id, Channel = "dcc", History = steps, ClosedAt = isOpen ? null : steps[^1].At })
        {
            Announced = steps.Length,
        };
    }

    private async Task FillAsync()
    {
        platform.Clock.Set(Now);
        platform.Settings["Timing:FirstSweep"] = "00:00:01";
        platform.Settings["Channels:dcc:Settings:statement:table"] = "BALANCE";
        platform.Settings["Channels:dcc:Settings:statement:isinColumn"] = "1";
        platform.Settings["Channels:dcc:Settings:statement:quantityColumn"] = "2";
        await platform.StartAsync();
        await using var store = Pipeline.OpenStore(platform.Open());

        // A day before the audit trail's first record cannot be signed.
        await AuditTrail.In(store).AppendAsync([new("first", Now.AddYears(-2), "resumed", "") { Channel = "dcc" }], default);
        var letter = await RunOriginalsAsync(store);
        await platform.StopAsync();
        await ProcessorTimes.TellAsync($"Storing {count:N0} instructions", count, () => CopyAsync(store, letter));

        // Reconcile would go on to note on each open copy that its answer is overdue.
        platform.Settings.Remove("Timing:FirstSweep");
        platform.Clock.Set(Now.AddMinutes(30));
        await platform.StartAsync(services: [IngestService.Definition]);
        await Eventually.TrueAsync(
            async () => await store.CountAsync(FiledMessages.All, new(FiledMessages.NewLetters), default) == 1, TimeSpan.FromMinutes(1));
        foreach (var day in (DateTimeOffset[])[Now.AddDays(-2), Now.AddDays(-1)])
        {
            if (await Api.PostAsync($"/v1/days/{day:yyyy-MM-dd}/close", """{"comment":"Seen"}""") is { Status: not HttpStatusCode.OK } no)
            {
                throw new InvalidOperationException($"A day could not be signed: {no.Body}");
            }
        }
    }

    /// <returns>The letter, which stays unread.</returns>
    private async Task<FiledMessage> RunOriginalsAsync(IStore store)
    {
        var inbound = platform.Folders.In("dcc");
        var report = ":12:700\n:77E:\n:10A:REPORT\n:10:Balances\n:20:3\n:25:BALANCE\n:30:340614\n:55:BAL.RPT\n:83C:3158\n:40:ISIN, QTY\n"
            + $":45:CREATE TABLE BALANCE\n:50:RU000A0ZQ413\t{Opening}";
        Replies.DccPair("598", $":20:{Replies.NextReference()}\n{report}", time: "0800").Put(inbound);
        Replies.DccPair("599", $":20:{Replies.NextReference()}\n:79:The depository closes early on Friday.").Put(inbound);
        await Eventually.TrueAsync(async () => await Api.ListAsync("/v1/positions") is [_]);

        const string Tomorrow = "'settlementDate': '2034-06-16'";
        await SubmitAsync(Status.Settled, "'hold': null", "sent");
        await SubmitAsync(Status.Sent, Tomorrow, "sent");
        await SubmitAsync(Status.Rejected, "'placeOfSettlement': null", "rejected");
        await SubmitAsync(Status.Held, $"{Tomorrow}, 'hold': true", "held");
        Replies.DccConfirmation("SETTLED").Put(inbound);
        await Api.AwaitAsync("settled", "settled");
        await Eventually.TrueAsync(async () => await Api.ListAsync("/v1/positions") is [var position]
            && (int)position["settledSince"] == -Quantity && (await Original.ReadAsync(store, "settled")).Intake.DueAt is null);
        var letters = await Eventually.GetAsync(() => Api.ListAsync("/v1/open-letters"), found => found is [_]);
        return await store.GetAsync(FiledMessages.All, (string)letters[0]["id"], default);

        async Task SubmitAsync(Status status, string changes, string awaited)
        {
            var names = $"'id': '{status.Name()}', 'reference': '{status.Name().ToUpperInvariant()}'";
            await Api.AwaitAsync(await Api.SubmitAsync(Samples.Instruction("dcc", $"{{{names}, {changes}}}")), awaited);
        }
    }

    private async Task CopyAsync(IStore store, FiledMessage letter)
    {
        (Status Status, int Count)[] mix =
            [(Status.Settled, Settled), (Status.Sent, Sent), (Status.Rejected, Rejected), (Status.Held, Held)];
        var originals = (await Task.WhenAll(mix.Select(each => Original.ReadAsync(store, each.Status.Name()))))
            .ToDictionary(original => original.Timeline.Projection.Status);
        List<Status> today = [.. mix.SelectMany(each => Enumerable.Repeat(each.Status, each.Count - 1))];
        List<int> daysAgo =
        [
            .. Enumerable.Range(1, 2 * days).Where(ago => Now.AddDays(-ago).DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
                .Take(days).Reverse(),
        ];
        var (chain, trail, letters) = (Original.ChainIn(store), AuditTrail.In(store), new Letters(platform.Open(), store));
        var options = new ParallelOptions { MaxDegreeOfParallelism = 4 };
        await Parallel.ForEachAsync(Enumerable.Range(0, Finished + today.Count).Chunk(AtOnce), options, async (numbers, _) =>
        {
            List<Original> copies = [.. numbers.Select(CopyOf)];
            var inserts = Task.WhenAll(copies.SelectMany(copy => copy.InsertInto(store)));
            await Task.WhenAll(
            [
                inserts,
                chain.AppendAsync([.. copies.SelectMany(copy => copy.Audited)], default),
                .. numbers.Zip(copies, (number, copy) => AddOthersAsync(number, copy.Timeline.Projection.ReceivedAt)),
            ]);
            if ((await inserts).Contains(false))
            {
                throw new InvalidOperationException("A copy's key was taken.");
            }
        });

        Original CopyOf(int number)
        {
            var (day, share) = number < Finished
                ? (daysAgo[(int)((long)number * days / Finished)], (double)((long)number * days % Finished) / Finished)
                : (0, (double)(number - Finished) / OfToday);

            // One that was rejected yesterday would still need a person.
            var status = day == 0 ? today[number - Finished] : day > 1 && number % RejectedOneIn == 0 ? Status.Rejected : Status.Settled;
            return originals[status].Copy(IdOf(number), ReferenceOf(number), TimeSpan.FromDays(day) + (WorkingHours * (1 - share)));
        }

        async Task AddOthersAsync(int number, DateTimeOffset at)
        {
            if ((number - Finished) % BreakOneIn == 0)
            {
                var found = BreakOf(IdOf(number), at, isOpen: number >= Finished);
                await Task.WhenAll(
                    store.InsertAsync(Breaks.All, found.Break.Id, found, default),
                    trail.AppendAsync([new($"pause {number}", at, "paused", "") { Actor = "operator", Channel = "dcc" }], default));
            }

            if (number < Finished && number % LetterOneIn == 0)
            {
                var message = letter.Message with { Key = $"dcc-{number}", Reference = $"L{number}" };
                var read = letter with { Message = message, InboundFile = letter.InboundFile with { At = at } };
                await store.InsertAsync(FiledMessages.All, message.Key, read, default);
                await letters.MarkReadAsync(read, new LetterReading(), "operator", at, default);
            }
        }
    }
}
