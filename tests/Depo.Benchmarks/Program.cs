using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Depo.Benchmarks;

var rows = new OrderedDictionary<string, Func<Scale, IAsyncEnumerable<Figure>>>
{
    ["cold"] = EmbeddedPipeline.MeasureColdAsync,
    ["embedded"] = EmbeddedPipeline.MeasureWarmAsync,
    ["distributed"] = DistributedPipeline.MeasureAsync,
    ["bytes"] = StoredBytes.MeasureAsync,
    ["confirmations"] = Confirmations.MeasureAsync,
    ["idle"] = IdleOutage.MeasureAsync,
    ["million"] = Million.MeasureAsync,
    ["statement"] = Statements.MeasureAsync,
    ["formats"] = scale => MessageFormats.Measure(scale).ToAsyncEnumerable(),
    ["gost"] = scale => Signatures.Measure(scale).ToAsyncEnumerable(),
    ["start"] = CommandStart.MeasureAsync,
};

var (names, share) = args is [.. var some, "--scale", var text]
    ? (some, double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : 0)
    : (args, 1);
if (!(share > 0) || !names.All(rows.ContainsKey))
{
    Console.Error.WriteLine($"Usage: Depo.Benchmarks [{string.Join('|', rows.Keys)}]… [--scale SHARE-OF-THE-FULL-SIZE]");
    return 2;
}

var figures = new List<Figure>();
var failures = 0;
var clock = Stopwatch.StartNew();
foreach (var name in names.Length > 0 ? names : [.. rows.Keys])
{
    Console.Error.WriteLine($@"{clock.Elapsed:mm\:ss} {name}");
    try
    {
        await foreach (var figure in rows[name](new Scale(share)))
        {
            Console.Error.WriteLine(figure.ToRow());
            figures.Add(figure);
        }
    }
    catch (Exception failure)
    {
        // The other rows have taken minutes, and are still worth printing.
        Console.Error.WriteLine($"{name} could not be measured: {failure}");
        failures++;
    }
}

await Installations.RemoveRetiredAsync();
Console.WriteLine(Figure.Heading);
figures.ForEach(figure => Console.WriteLine(figure.ToRow()));
Console.WriteLine();
Console.WriteLine(
    $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}; "
    + $@"scale {share}; took {clock.Elapsed:mm\:ss}.");
return failures == 0 ? 0 : 1;
