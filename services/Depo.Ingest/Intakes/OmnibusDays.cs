using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>A day's reports have the ids <c>ID</c>, <c>ID:2</c> and so on: one more for each that left, or is to be checked again.</summary>
internal static class OmnibusDays
{
    /// <summary>The id under which a day's table is a repeat, a correction, or a conflict with a report that is still on its way.</summary>
    /// <param name="report">Under the day's first id.</param>
    public static async Task<string> ChooseIdAsync(IStore store, Document report, CancellationToken cancellation)
    {
        List<KnownInstruction> line = [];
        while (await KnownInstruction.FindAsync(store, NextId(), cancellation) is { } known)
        {
            line.Add(known);
        }

        if (line.FindLast(each => each.State.Status is not (Status.Rejected or Status.Cancelled)) is { } standing
            && (standing.State.Status < Status.Sent || standing.Context.ContentHash == HashAs(standing)))
        {
            return standing.Context.Id;
        }

        return line is [.., { Projection: { Status: Status.Rejected, NeverLeft: true }, Intake.Value.ReplacedBy: null } last]
            && !last.HasHad(HashAs(last))
                ? last.Context.Id
                : NextId();

        string NextId() => line.Count == 0 ? report.Id : $"{report.Id}:{line.Count + 1}";

        string HashAs(KnownInstruction known) => Payload.HashOf(SubmissionJson.Canonical(report with { Id = known.Context.Id }));
    }
}
