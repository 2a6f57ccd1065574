using System.Text.Json;
using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;
using Depo.Storage;

namespace Depo.Hosting.Checks;

/// <summary>Remembers the terms of each day's instructions, and warns of a second one with the same.</summary>
public sealed class Doubles(IStore store)
{
    private static readonly Collection<FirstSeen> Seen = new("terms");

    public async Task<IReadOnlyList<Finding>> CheckAsync(
        Channel channel, InstructionContext context, Facts terms, CancellationToken cancellation)
    {
        if (terms is not { Direction: not null, Isin: not null, Quantity: { } quantity })
        {
            return [];
        }

        var plain = terms with
        {
            Reference = null,
            Quantity = ExactNumber.Shortest(quantity),
            Amount = terms.Amount is { } amount ? ExactNumber.Shortest(amount) : null,
        };
        var hash = Payload.HashOf(JsonSerializer.SerializeToUtf8Bytes(plain, DepoJson.Options));
        var key = Keys.Of(channel.Name, Keys.Day(channel.Day(context.Trail[0].At)), hash[..32]);
        var ours = new FirstSeen(context.Id, context.Attempt);
        while (true)
        {
            var (first, _) = await store.KeepFirstAsync(Seen, key, ours, cancellation);
            if (first.Value == ours)
            {
                return [];
            }

            if (first.Value.Id != context.Id && !context.IsAmendmentOf(first.Value.Id) && !await IsOverAsync(first.Value, cancellation))
            {
                return [BookFindings.LikelyDouble.Warning("id", first.Value.Id)];
            }

            if (await store.ReplaceAsync(Seen, key, first.Version, ours, cancellation))
            {
                return [];
            }
        }
    }

    // One that was rejected, cancelled or corrected has no double.
    private async Task<bool> IsOverAsync(FirstSeen first, CancellationToken cancellation) =>
        (await store.GetAsync(Timelines.All, first.Id, cancellation))?.Projection is { } projection
        && (projection.Context.Attempt > first.Attempt
            || (projection.Context.Attempt == first.Attempt && projection.Status is Status.Rejected or Status.Cancelled));

    private sealed record FirstSeen(string Id, int Attempt);
}
