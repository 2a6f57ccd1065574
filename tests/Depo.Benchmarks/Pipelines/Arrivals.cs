using System.Diagnostics;
using System.Threading.Channels;

namespace Depo.Benchmarks;

/// <summary>The far end of a pipeline, and the clock that runs from the first item sent to the last that arrives there.</summary>
internal sealed class Arrivals
{
    private const int Senders = 128;
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(3);
    private readonly Channel<long> times = Channel.CreateUnbounded<long>();

    public void Note() => times.Writer.TryWrite(Stopwatch.GetTimestamp());

    /// <param name="send">Ends when the item has been confirmed.</param>
    public static Task SendAsync(int count, Func<Task> send) =>
        Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = Senders }, (_, _) => new ValueTask(send()));

    /// <inheritdoc cref="SendAsync"/>
    public async Task<TimeSpan> TimeAsync(int count, Func<Task> send)
    {
        var started = Stopwatch.GetTimestamp();
        await SendAsync(count, send);
        return Stopwatch.GetElapsedTime(started, await AwaitAsync(count));
    }

    /// <returns>The timestamp of the last of the next arrivals.</returns>
    public async Task<long> AwaitAsync(int count)
    {
        long last = 0;
        for (var arrived = 0; arrived < count; arrived++)
        {
            last = await times.Reader.ReadAsync().AsTask().WaitAsync(LongestSilence);
        }

        return last;
    }
}
