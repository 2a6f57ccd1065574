using Depo.Cli;
using Depo.Hosting;
using Depo.Sandbox;
using Depo.ServiceDefaults;
using Depo.Testing;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Depo.Harness;

public enum Mode
{
    /// <summary>The in-process bus and SQLite.</summary>
    Embedded,

    /// <summary>RabbitMQ and MongoDB.</summary>
    Distributed,
}

/// <summary>A fresh installation, as <c>depo init</c> makes it, with quick timers. Set <see cref="Settings"/>, then start it.</summary>
public sealed class Platform : IAsyncDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<WebApplication> hosts = [];
    private readonly List<ChildProcess> processes = [];

    private Platform()
    {
        NewInstallation.Create(Home, DateTimeOffset.UtcNow);
        Api = new Api(Url, File.ReadAllText(PathOf("secrets", "admin.token")).Trim());
        Folders = new Folders(Home);
    }

    /// <summary>
    /// The folder of the executables. <c>make bench</c> and <c>make chaos</c> name what <c>make build</c> leaves, which is compiled ahead.
    /// </summary>
    public static string Programs { get; } = Environment.GetEnvironmentVariable("DEPO_PROGRAMS") ?? AppContext.BaseDirectory;

    public string Home => folder.Path;

    public string Url { get; } = $"http://127.0.0.1:{FreePort.Next()}";

    /// <summary>Overrides of <c>depo.json</c>, read at each start.</summary>
    public Dictionary<string, string> Settings { get; } = new()
    {
        ["Timing:Poll"] = "00:00:00.05",
        ["Timing:Tick"] = "00:00:00.2",
        ["Timing:Incomplete"] = "00:00:02",
        ["Timing:HalfPair"] = "00:00:03",
        ["Timing:Quiet"] = "00:00:00.3",
        ["Timing:FirstSweep"] = "00:00:02",
        ["Timing:LongestSweep"] = "00:00:04",
        ["Timing:Grace"] = "00:00:01",
    };

    /// <summary>A command that each process is started under.</summary>
    public string[] Launcher { get; set; } = [];

    /// <summary>The clock of the services that run in this process.</summary>
    public ShiftedClock Clock { get; } = new();

    /// <summary>The API as the administrator.</summary>
    public Api Api { get; }

    public Folders Folders { get; }

    /// <summary>The container of the host that was started last in this process.</summary>
    public IServiceProvider Services => hosts[^1].Services;

    public static async Task<Platform> CreateAsync(Mode mode = Mode.Embedded)
    {
        (string Broker, string Store)? servers = mode == Mode.Embedded
            ? null
            : (await (await RabbitServer.SharedAsync()).NewVirtualHostAsync(), (await MongoServer.SharedAsync()).NewDatabase());
        var platform = new Platform();
        if (servers is var (broker, store))
        {
            platform.Settings["ConnectionStrings:RabbitMq"] = broker;
            platform.Settings["ConnectionStrings:Mongo"] = store;
        }

        return platform;
    }

    public string PathOf(params string[] parts) => folder.PathOf(parts);

    public Installation Open(string url = null) =>
        Installation.Open(Home, new Dictionary<string, string>(Settings) { ["Urls"] = url ?? Url }, check: Pipeline.CheckConnections);

    /// <summary>
    /// Starts services in this process, by default all, and waits until they are ready. The first host serves <see cref="Url"/>.
    /// </summary>
    public async Task<Platform> StartAsync(
        bool sandbox = false, IEnumerable<Service> services = null, Action<WebApplicationBuilder> adjust = null)
    {
        var url = hosts.Count == 0 && processes.Count == 0 ? Url : $"http://127.0.0.1:{FreePort.Next()}";
        List<Service> chosen = [.. services ?? AllServices.Platform, .. sandbox ? [SandboxService.Definition] : Array.Empty<Service>()];
        var host = DepoHost.Build(Open(url), chosen, builder =>
        {
            builder.Services.AddSingleton<TimeProvider>(Clock);
            adjust?.Invoke(builder);
        });
        hosts.Add(host);
        await host.StartAsync();
        await AwaitReadyAsync(url);
        return this;
    }

    public Task StartSandboxAsync() => StartAsync(sandbox: true, services: []);

    /// <summary>Starts an executable, such as <c>Depo.Route</c> or <c>depo</c>, with the settings in its environment.</summary>
    public async Task<ChildProcess> StartProcessAsync(string assembly, string url, params string[] arguments)
    {
        var environment = Settings.ToDictionary(
            setting => setting.Key.Replace(":", "__", StringComparison.Ordinal), setting => setting.Value);
        environment[Installation.HomeVariable] = Home;
        string[] command = [.. Launcher, "dotnet", Path.Combine(Programs, $"{assembly}.dll"), .. arguments, "--urls", url];
        var process = await ChildProcess.StartAsync(command[0], command[1..], PathOf($"{assembly}.log"), environment);
        lock (processes)
        {
            processes.Add(process);
        }

        return process;
    }

    /// <summary>Starts each of the five services as its own process. Ingest serves <see cref="Url"/>.</summary>
    public Task<ChildProcess[]> StartFiveProcessesAsync(string ingestUrl = null) =>
        Task.WhenAll(((string[])["Ingest", "Validate", "Sign", "Route", "Reconcile"]).Select(async name =>
        {
            var url = name == "Ingest" ? ingestUrl ?? Url : $"http://127.0.0.1:{FreePort.Next()}";
            var process = await StartProcessAsync($"Depo.{name}", url);
            await AwaitReadyAsync(url, process);
            return process;
        }));

    public static async Task AwaitReadyAsync(string url, ChildProcess process = null)
    {
        using var http = new HttpClient();
        try
        {
            await Eventually.TrueAsync(
                async () => (await http.GetAsync($"{url}/health/ready")).IsSuccessStatusCode, TimeSpan.FromMinutes(2));
        }
        catch (Exception failure) when (process is not null)
        {
            throw new InvalidOperationException($"{url} did not become ready:\n{process.LogTail}", failure);
        }
    }

    /// <summary>Stops what runs in this process and kills the rest. The installation stays, and can be started again.</summary>
    public async Task StopAsync()
    {
        foreach (var process in processes)
        {
            await process.DisposeAsync();
        }

        foreach (var host in hosts)
        {
            await host.StopAsync();
            await host.DisposeAsync();
        }

        processes.Clear();
        hosts.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Api.Dispose();
        folder.Dispose();
    }
}
