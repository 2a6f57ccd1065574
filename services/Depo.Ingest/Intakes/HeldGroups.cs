using System.Collections.Concurrent;
using Depo.Contracts;
using Depo.Domain;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>
/// Held instructions in groups, by channel and reason. While nothing in a group changes, the <see cref="Sweep"/> goes round it at a fixed
/// pace, so its cost does not depend on how many are held.
/// </summary>
internal sealed class HeldGroups(Installation installation, IStore store, TimeProvider clock)
{
    /// <summary>How many looks at a group may find nothing new in each <see cref="Timing.FirstSweep"/>.</summary>
    public const int IdleLooks = 50;

    private readonly Dictionary<string, Turn> turns = [];

    // What holds each channel, read once a round and only where it is asked for.
    private readonly ConcurrentDictionary<string, Task<Hold?>> channelHolds = new();

    // What names no known channel may name any text, which must not make a group of each.
    public static string GroupOf(StatusProjection held) =>
        Keys.Of(held.Context.Address is null ? "" : held.Context.Channel, held.Reason?.Code);

    public void StartRound() => channelHolds.Clear();

    public async Task<Turn> TurnOfAsync(string group, CancellationToken cancellation)
    {
        var (last, now) = (turns.GetValueOrDefault(group), clock.GetUtcNow());
        if (last is not null && (now - last.BeganAt).Duration() < installation.Timing.FirstSweep)
        {
            return last;
        }

        // If a repeat was what most of them needed, as when a signer is back, the others need one too.
        var tried = await Task.WhenAll((last?.Repeated ?? []).Select(context => FindHeldAsync(context, cancellation)));
        var hasHelped = tried.Count(held => held is null || GroupOf(held) != group) * 2 > tried.Length;
        return turns[group] = new Turn(now) { LooksLeft = hasHelped ? int.MaxValue : IdleLooks };
    }

    public async Task<StatusProjection?> FindHeldAsync(InstructionContext context, CancellationToken cancellation) =>
        (await store.GetAsync(Timelines.All, context.Id, cancellation))?.Projection is { Status: Status.Held } projection
        && projection.Context.Attempt == context.Attempt ? projection : null;

    /// <returns>
    /// True if it is safe in sign's or route's store, and waits for something that has not happened yet. Null if only a repeat can tell.
    /// </returns>
    public async Task<bool?> StillWaitsAsync(StatusProjection held, CancellationToken cancellation) =>
        installation.FindChannel(held.Context.Channel) is not { } channel ? null
        : HoldRules.IsOfChannel(held.Reason)
            ? (await channelHolds.GetOrAdd(channel.Name, _ => HoldOfAsync(channel, cancellation)))?.Reason.Code == held.Reason?.Code
        : HoldRules.StillWaits(held, clock.GetUtcNow());

    private async Task<Hold?> HoldOfAsync(Channel channel, CancellationToken cancellation) => HoldRules.OfChannel(
        channel, await store.GetAsync(ChannelStates.All, channel.Name, cancellation) is { IsPaused: true }, clock.GetUtcNow());
}

/// <param name="Unchanged">The instruction, if it was found held just as at the look before.</param>
internal sealed record Look(bool IsRepeated, InstructionContext? Unchanged);

/// <summary>The looks at one group in one <see cref="Timing.FirstSweep"/>.</summary>
internal sealed record Turn(DateTimeOffset BeganAt)
{
    public int LooksLeft { get; set; }

    /// <summary>Some of those that were repeated although nothing had changed.</summary>
    public List<InstructionContext> Repeated { get; } = [];

    public void Note(Look[] looks)
    {
        LooksLeft -= looks.Count(look => look.Unchanged is not null);
        Repeated.AddRange(looks.Where(look => look.IsRepeated).Select(look => look.Unchanged).OfType<InstructionContext>()
            .Take(HeldGroups.IdleLooks - Repeated.Count));
    }
}
