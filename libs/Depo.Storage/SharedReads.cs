using System.Diagnostics.CodeAnalysis;

namespace Depo.Storage;

/// <summary>
/// Runs a few reads at a time, and lets equal ones that wait together share one. A read starts after all its callers have asked,
/// so none gets an answer older than its question.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "An idle batcher without a thread holds nothing.")]
public sealed class SharedReads
{
    private const int AtOnce = 8;

    private readonly Batcher<(object Question, Func<Task> Read), Task> batches = new(ReadAllAsync);

    public async Task<T> ReadAsync<T>(object question, Func<Task<T>> read, CancellationToken cancellation) =>
        await (Task<T>)await batches.AskAsync(((typeof(T), question), read), cancellation);

    private static async Task<Task[]> ReadAllAsync((object Question, Func<Task> Read)[] asked)
    {
        var answers = new Dictionary<object, Task>();
        foreach (var some in asked.DistinctBy(each => each.Question).Chunk(AtOnce))
        {
            // A read that fails does so for its own callers alone.
            await Task.WhenAll(some.Select(each => answers[each.Question] = each.Read()))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return Array.ConvertAll(asked, each => answers[each.Question]);
    }
}
