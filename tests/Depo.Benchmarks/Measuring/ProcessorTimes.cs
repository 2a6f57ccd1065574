using System.Diagnostics;

namespace Depo.Benchmarks;

/// <summary>Which programs a stretch of work kept busy: this one and, on Linux, all that it has started.</summary>
internal sealed class ProcessorTimes
{
    private readonly Dictionary<string, TimeSpan> start = Read();

    /// <summary>The processor time of each since this was created, shared out among some items of work.</summary>
    public Dictionary<string, TimeSpan> Per(int items) => Read()
        .Select(program => (program.Key, Used: (program.Value - start.GetValueOrDefault(program.Key)) / items))
        .Where(program => program.Used.TotalMicroseconds >= 5)
        .ToDictionary();

    /// <summary>Times some work, and prints where the processor's time went.</summary>
    public static async Task<TimeSpan> TellAsync(string name, int items, Func<Task> work)
    {
        var used = new ProcessorTimes();
        var took = await Race.TimeAsync(work);
        Console.Error.WriteLine($"{name}: {took.TotalSeconds:F1} s; for each, {Show(used.Per(items))}");
        return took;
    }

    public static string Show(IReadOnlyDictionary<string, TimeSpan> times) => string.Join(
        ", ",
        times.OrderBy(program => program.Key, StringComparer.Ordinal)
            .Select(program => $"{program.Key} {program.Value.TotalMilliseconds:F2} ms"));

    private static Dictionary<string, TimeSpan> Read()
    {
        var times = new Dictionary<string, TimeSpan>();
        Add(Environment.ProcessId);
        return times;

        void Add(int id)
        {
            try
            {
                using var process = Process.GetProcessById(id);
                var name = id == Environment.ProcessId ? "benchmark" : NameOf(process);
                times[name] = times.GetValueOrDefault(name) + process.TotalProcessorTime;
                foreach (var thread in OperatingSystem.IsLinux() ? Directory.GetDirectories($"/proc/{id}/task") : [])
                {
                    Array.ForEach(ChildrenOf(thread), Add);
                }
            }
            catch (Exception failure) when (failure is ArgumentException or InvalidOperationException or IOException)
            {
                // It has ended meanwhile.
            }
        }
    }

    private static string NameOf(Process child) => child.ProcessName == "dotnet"
        ? Path.GetFileNameWithoutExtension(File.ReadAllText($"/proc/{child.Id}/cmdline").Split('\0').ElementAtOrDefault(1) ?? "")
        : child.ProcessName;

    private static int[] ChildrenOf(string thread) => Path.Combine(thread, "children") is var file && File.Exists(file)
        ? [.. File.ReadAllText(file).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)]
        : [];
}
