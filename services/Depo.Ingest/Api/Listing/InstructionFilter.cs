using System.Runtime.CompilerServices;
using System.Text.Json;
using Depo.Contracts;
using Depo.Contracts.Api;
using Depo.Domain;
using Depo.Formats;
using Depo.ServiceDefaults;
using Depo.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace Depo.Ingest;

/// <summary>The filters of a list of instructions, as the query gives them.</summary>
internal sealed record InstructionParameters(
    [FromQuery(Name = "status")] string? Status,
    [FromQuery(Name = "channel")] string? Channel,
    [FromQuery(Name = "search")] string? Search,
    [FromQuery(Name = "since")] DateTimeOffset? Since,
    [FromQuery(Name = "before")] DateTimeOffset? Before,
    [FromQuery(Name = "exceptReason")] string? ExceptReason,
    [FromQuery(Name = "settlementDate")] string? SettlementDate,
    [FromQuery(Name = "direction")] string? Direction,
    [FromQuery(Name = "counterparty")] string? Counterparty,
    [FromQuery(Name = "needs")] string? Needs,
    [FromQuery(Name = "unsent")] bool? Unsent)
{
    public static InstructionParameters None { get; } = new(null, null, null, null, null, null, null, null, null, null, null);
}

/// <summary>Which instructions a caller asks for and may see, and the stretches of the indexes that hold them.</summary>
internal sealed class InstructionFilter(InstructionParameters given, Caller caller)
{
    private const int NamesReadAtOnce = 32;

    private readonly Status? status = Named<Status>("status", given.Status);
    private readonly Direction? direction = Named<Direction>("direction", given.Direction);
    private readonly DateOnly? settlementDate = QueryDays.Read(given.SettlementDate, "settlementDate");
    private readonly SearchText? counterparty = Typed(given.Counterparty);
    private readonly string? channel = given.Channel ?? (caller.Channels is [var only] ? only : null);

    public SearchText? Search { get; } = Typed(given.Search);

    /// <summary>Null unless the list is of what needs a person.</summary>
    public IReadOnlyList<string>? Needs { get; } = given.Needs is null ? null
        : OneOf("needs", given.Needs, [NeedKinds.Person, .. NeedKinds.All]) is var kind and not NeedKinds.Person ? [kind]
        : NeedKinds.All;

    /// <summary>All that may fit, whatever is searched for.</summary>
    public IEnumerable<Query<Timeline>> Candidates => Narrowed(
        given.Unsent == true ? Timelines.Unsent(channel)
        : settlementDate is { } date && status?.IsFinal() != false ? [Timelines.Settling(date)]
        : [Timelines.Listing(status, channel)]);

    /// <summary>Those that have the searched text as a whole id, reference, ISIN or account.</summary>
    public IEnumerable<Query<Timeline>> WholeMatches =>
        Narrowed(Search is null ? [] : [TimelineSearch.Named(Search.Text), TimelineSearch.WithTerm(Search.Text)]);

    /// <summary>Whether an instruction that is no longer open may fit. A letter that has left stays <c>sent</c>.</summary>
    public bool AdmitsEnded => given.Unsent != true && (status is null or Status.Sent || status.Value.IsFinal());

    /// <summary>Whether one that is still open may fit.</summary>
    public bool AdmitsOpen => status?.IsFinal() != true;

    public bool Covers(string name) => caller.MayUse(name) && (channel ?? name) == name;

    public async Task<bool> FitsAsync(IStore store, StatusProjection projection, CancellationToken cancellation)
    {
        if (!FitsApartFromTexts(projection))
        {
            return false;
        }

        List<SearchText> unfound = [];
        unfound.AddRange(counterparty?.FindsCounterpartyOf(projection) == false ? [counterparty] : []);
        unfound.AddRange(Search?.Finds(projection) == false ? [Search] : []);
        return unfound is [] || (unfound.TrueForAll(text => text.MayBeName)
            && await CounterpartyName.ReadAsync(store, projection.Context, cancellation) is { } name
            && unfound.TrueForAll(text => text.FindsName(name)));
    }

    /// <summary>Each with whether it fits, in the same order.</summary>
    public async IAsyncEnumerable<(Timeline Timeline, bool Fits)> CompareAsync(
        IStore store, IAsyncEnumerable<Timeline> timelines, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var size = counterparty?.MayBeName == true || Search?.MayBeName == true ? NamesReadAtOnce : 1;
        await foreach (var batch in timelines.Chunk(size).WithCancellation(cancellation))
        {
            foreach (var each in batch.Zip(await Task.WhenAll(batch.Select(one => FitsAsync(store, one.Projection, cancellation)))))
            {
                yield return each;
            }
        }
    }

    private bool FitsApartFromTexts(StatusProjection projection) =>
        Covers(projection.Context.Channel)
        && (status ?? projection.Status) == projection.Status
        && !(projection.ReceivedAt < given.Since || projection.ReceivedAt >= given.Before)
        && (given.ExceptReason is null || projection.Reason?.Code != given.ExceptReason)
        && (settlementDate is null || projection.Context.Terms?.SettlementDate == settlementDate)
        && (direction is null || projection.Context.Terms?.Direction == direction)
        && (given.Unsent is not { } unsent || unsent == (projection.Status < Status.Sent || projection.HasUnsentCancellation()));

    private static SearchText? Typed(string? text) => string.IsNullOrWhiteSpace(text) ? null : new(text);

    private static T? Named<T>(string parameter, string? name)
        where T : struct, Enum => name is null
            ? null
            : Enum.Parse<T>(
                OneOf(parameter, name, [.. Enum.GetNames<T>().Select(JsonNamingPolicy.CamelCase.ConvertName)]), ignoreCase: true);

    private static string OneOf(string parameter, string given, string[] names) =>
        Array.Find(names, name => name.Equals(given, StringComparison.OrdinalIgnoreCase)) ?? throw new BadHttpRequestException(
            Phrase.Of("api.value-not-one-of", parameter, given, string.Join(", ", names)).In(RequestLanguage.Current));

    private IEnumerable<Query<Timeline>> Narrowed(IEnumerable<Query<Timeline>> queries) =>
        queries.Select(query => query.Received(given.Since, given.Before));
}
