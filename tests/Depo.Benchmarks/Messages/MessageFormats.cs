using Depo.Formats;

namespace Depo.Benchmarks;

/// <summary>Reading one message, against reading JSON of its size.</summary>
internal static class MessageFormats
{
    public static IEnumerable<Figure> Measure(Scale scale)
    {
        foreach (var specimen in (Specimen[])[Specimen.NsdReceipt, Specimen.DccReceipt, Specimen.KacdSale])
        {
            var (dialect, check, (file, message, _)) = (specimen.Dialect, specimen.Context.Check, specimen.Written);
            var work = $"{dialect.Name.ToUpperInvariant()} {message.Type} of {file.Body.Length} bytes: read and check";
            var (ours, theirs) = Race.Run(Read, new JsonBaseline(file.Body.Length).Read, scale.OfSeconds(3));
            yield return Figure.OfTime(work, ours, theirs, atMost: 2).Allocating(Race.BytesAllocatedBy(Read), atMostKilobytes: 4);

            void Read()
            {
                if (dialect.Read(file, check)[0].Findings is [var finding, ..])
                {
                    throw new InvalidOperationException(finding.Describe(work));
                }
            }
        }
    }
}
