using System.Diagnostics;

namespace Depo.Benchmarks;

internal static class Throughput
{
    /// <summary>Items a second. It also tells where the processor's time went.</summary>
    public static async Task<double> OfAsync(string name, int count, Func<int, Task<TimeSpan>> run)
    {
        var (processor, clock) = (new ProcessorTimes(), Stopwatch.StartNew());
        var took = await run(count);
        Console.Error.WriteLine(
            $"{name}: {took.TotalSeconds:F1} s, {clock.Elapsed.TotalSeconds:F1} s with all that trails; for each, {ProcessorTimes.Show(processor.Per(count))}");
        return count / took.TotalSeconds;
    }
}
