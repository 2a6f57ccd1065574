using System.Diagnostics;
using System.Text.Json;
using Depo.Contracts;
using Depo.Domain;
using Depo.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Depo.Hosting;

/// <summary>A large event travels through the store, so that no message on the bus grows with its input.</summary>
internal sealed class StoredEvents([ServiceKey] string service, IStore store, Inboxes inboxes) : IHandler<EventStored>, IDisposable
{
    // Apart from the handlers' budget, which the event will draw on while it holds room here.
    private readonly MemoryBudget budget = new();

    /// <returns>What to publish, in the current trace: the event or, if it has more than these bytes, one that points at it.</returns>
    public static async Task<(PipelineEvent Event, byte[] Json)> PackAsync(
        IStore store, int bytes, PipelineEvent message, CancellationToken cancellation)
    {
        message = message with { TraceParent = Activity.Current?.Id ?? message.TraceParent };
        if (JsonSerializer.SerializeToUtf8Bytes(message, DepoJson.Options) is var json && json.Length <= bytes)
        {
            return (message, json);
        }

        // Without its trace, an event that is repeated is stored once.
        var content = await store.PackJsonAsync(message with { TraceParent = null }, cancellation);
        await store.KeepAsync([content], cancellation);
        PipelineEvent pointer = new EventStored(message.GetType().Name, content.WithoutBytes())
        {
            TraceParent = message.TraceParent,
            IntakeId = message.IntakeId,
        };
        return (pointer, JsonSerializer.SerializeToUtf8Bytes(pointer, DepoJson.Options));
    }

    public async Task HandleAsync(EventStored message, CancellationToken cancellation)
    {
        var route = EventRoutes.All.Single(each => each.Type.Name == message.Name);
        if (route.Services.Contains(service))
        {
            using var room = await budget.ReserveAsync(message.Content.LengthBytes, cancellation);
            var whole = await store.UnpackJsonAsync<PipelineEvent>(message.Content, cancellation);
            await inboxes.Of(service).TakeAsync(
                route, whole with { TraceParent = message.TraceParent }, sentAt: null, checkpoint: null, cancellation);
        }
    }

    public void Dispose() => budget.Dispose();
}
