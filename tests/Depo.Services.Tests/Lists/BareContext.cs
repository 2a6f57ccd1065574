using Depo.Contracts;
using Depo.Domain;

namespace Depo.Services.Tests.Lists;

internal static class BareContext
{
    /// <summary>The least that a timeline in the store needs.</summary>
    public static InstructionContext Of(string id, DateTimeOffset receivedAt) => new()
    {
        Id = id,
        Attempt = 1,
        Channel = "dcc",
        TraceParent = "",
        Submitter = "test",
        ContentHash = "",
        Trail = [new(Status.Received, receivedAt)],
    };
}
