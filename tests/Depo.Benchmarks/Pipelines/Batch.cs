namespace Depo.Benchmarks;

/// <summary>How some instructions went through a pipeline. Both times run from the first one being handed in.</summary>
/// <param name="Processor">What each program used for one of them.</param>
internal sealed record Batch(int Count, TimeSpan UntilDelivered, TimeSpan UntilSent, IReadOnlyDictionary<string, TimeSpan> Processor)
{
    public double DeliveredEachSecond => Count / UntilDelivered.TotalSeconds;

    public double SentEachSecond => Count / UntilSent.TotalSeconds;

    /// <summary>For one instruction, without the servers and the sender.</summary>
    public TimeSpan OwnProcessor => Processor
        .Where(program => program.Key.StartsWith("depo", StringComparison.OrdinalIgnoreCase))
        .Aggregate(TimeSpan.Zero, (sum, program) => sum + program.Value);

    /// <summary>Prints where the time went.</summary>
    public Batch Tell(string name)
    {
        Console.Error.WriteLine(
            $"{name}: {Count:N0} delivered in {UntilDelivered.TotalSeconds:F2} s and sent in {UntilSent.TotalSeconds:F2} s; "
            + $"for each, {ProcessorTimes.Show(Processor)}");
        return this;
    }
}
