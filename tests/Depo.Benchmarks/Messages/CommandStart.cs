using System.Diagnostics;
using Depo.Harness;
using Depo.Testing;

namespace Depo.Benchmarks;

/// <summary>The whole process of <c>depo validate</c>, as <c>make build</c> leaves it, against a program that does nothing.</summary>
internal static class CommandStart
{
    public static async IAsyncEnumerable<Figure> MeasureAsync(Scale scale)
    {
        using var folder = new TempFolder();
        var file = folder.PathOf("MT540.fin");
        await File.WriteAllBytesAsync(file, Specimen.NsdReceipt.Written.File.Body);

        var (ours, empty) = await Race.RunAsync(
            () => TimeAsync(Path.Combine(Platform.Programs, "depo.dll"), "validate", file),
            () => TimeAsync(Path.Combine(AppContext.BaseDirectory, "Depo.EmptyProgram.dll")),
            scale.Of(40));
        yield return Figure.OfTime("`depo validate` of one MT540, whole process", ours.Percentile(50), empty.Percentile(50), atMost: 6);
    }

    private static Task<TimeSpan> TimeAsync(params string[] arguments) => Race.TimeAsync(async () =>
    {
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        var printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{arguments[0]} ended with {process.ExitCode}: {string.Concat(printed)}");
        }
    });
}
