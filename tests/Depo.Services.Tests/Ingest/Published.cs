using System.Collections.Concurrent;
using Depo.Domain;
using Depo.Hosting;

namespace Depo.Services.Tests.Ingest;

/// <summary>A bus that only keeps what it is given.</summary>
internal sealed class Published : ConcurrentBag<PipelineEvent>, IEvents
{
    public Task PublishAsync(PipelineEvent message, CancellationToken cancellation)
    {
        Add(message);
        return Task.CompletedTask;
    }
}
