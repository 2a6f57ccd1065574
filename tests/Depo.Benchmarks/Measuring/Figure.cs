namespace Depo.Benchmarks;

/// <summary>One line of the table.</summary>
internal sealed record Figure(string Work, string Ours, string Baseline, double Ratio, string Target = "", bool? IsMet = null)
{
    public const string Heading = "| Work | Measured | Baseline | Ratio | Target | |\n|---|---|---|---|---|---|";

    public static Figure OfTime(string work, TimeSpan ours, TimeSpan baseline, double? atMost = null) =>
        OfTime(work, ours.TotalNanoseconds, baseline.TotalNanoseconds, atMost);

    /// <summary>In nanoseconds: a <see cref="TimeSpan"/> is too coarse for one message.</summary>
    public static Figure OfTime(string work, double ours, double baseline, double? atMost) => atMost is { } limit
        ? new(work, Show(ours), Show(baseline), ours / baseline, $"≤ {limit}", ours / baseline <= limit)
        : new(work, Show(ours), Show(baseline), ours / baseline);

    public static Figure OfThroughput(string work, double ours, double baseline, double? atLeast = null) => atLeast is { } limit
        ? new(work, $"{ours:N0}/s", $"{baseline:N0}/s", ours / baseline, $"≥ {limit:0.##}", ours / baseline >= limit)
        : new(work, $"{ours:N0}/s", $"{baseline:N0}/s", ours / baseline);

    public Figure Allocating(long bytes, int atMostKilobytes) => this with
    {
        Ours = $"{Ours}, {bytes / 1024.0:F1} KB",
        Target = $"{Target}, ≤ {atMostKilobytes} KB",
        IsMet = IsMet == true && bytes <= atMostKilobytes * 1024,
    };

    public string ToRow() =>
        $"| {Work} | {Ours} | {Baseline} | {Ratio:F2} | {Target} | {IsMet switch { true => "met", false => "**missed**", _ => "" }} |";

    private static string Show(double nanoseconds) => nanoseconds switch
    {
        < 1e6 => $"{nanoseconds / 1e3:G3} µs",
        < 1e9 => $"{nanoseconds / 1e6:G3} ms",
        _ => $"{nanoseconds / 1e9:G3} s",
    };
}
