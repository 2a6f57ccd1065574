using MassTransit;

namespace Depo.Hosting;

/// <summary>What every queue of ours is. Whoever declares one must say the same, or the broker refuses.</summary>
public static class QuorumQueues
{
    /// <summary>How many messages a consumer has in hand at once: enough for the store to commit them in large groups.</summary>
    public const ushort InFlight = 512;

    public static IReadOnlyDictionary<string, object?> Arguments { get; } = new Dictionary<string, object?>
    {
        ["x-queue-type"] = "quorum",

        // RabbitMQ 4 drops a message after 20 deliveries. This switches that off in a way that version 3 also takes.
        ["x-delivery-limit"] = int.MaxValue,
    };

    internal static void Configure(IRabbitMqQueueConfigurator queue)
    {
        foreach (var (name, value) in Arguments)
        {
            queue.SetQueueArgument(name, value);
        }
    }
}
