using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Transport;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;

namespace Depo.Ingest;

/// <summary>The edge: takes everything in from the bus, HTTP and the watched folders, and serves the API.</summary>
public static class IngestService
{
    public static Service Definition { get; } = Pipeline.Service(ServiceNames.Ingest, Add, ApiSetup.MapApi);

    private static void Add(WebApplicationBuilder builder, Installation installation)
    {
        var services = builder.Services
            .AddSingleton<IntakeWriter>()
            .AddStage<Submissions>(ServiceNames.Ingest)
            .AddSingleton<Succession>()
            .AddSingleton<Actions>()
            .AddSingleton<BookLoads>()
            .AddSingleton<Holds>()
            .AddStage<Amendments>(ServiceNames.Ingest)
            .AddSingleton<TradeChanges>()
            .AddSingleton<TableLookup>()
            .AddSingleton<TableEditor>()
            .AddSingleton<EntryStates>()
            .AddRecurring<TableAudit>()
            .AddRecurring<DayAudit>()
            .AddRecurring<ClosedLetters>()
            .AddRecurring<Sweep>()
            .AddRecurring<TokenWatch>()
            .AddSettingsRecorder(ServiceNames.Ingest)
            .AddStage<Quarantine>(ServiceNames.Ingest)
            .AddSingleton<Archive>()
            .AddSingleton<DropReader>()
            .AddStage<DropRetries>(ServiceNames.Ingest)
            .AddSingleton<Claims>()
            .AddFix(installation)
            .AddApi(installation);
        foreach (var folder in WatchedFolder.All(installation))
        {
            services.AddSingleton<IHostedService>(provider => ActivatorUtilities.CreateInstance<Watcher>(provider, folder));
            if (folder is { IsInbound: true, Channel: { Settings.Sftp: { } sftp } channel })
            {
                var link = new SftpLink(installation, channel, sftp);
                services.AddSingleton<IHostedService>(provider => ActivatorUtilities.CreateInstance<SftpFetcher>(provider, folder, link));
            }
        }

        if (installation.RabbitMq is not null)
        {
            services.AddSingleton<BrokerReader>().AddRecurring<EarlyAmendments>().AddRecurring<BrokerListener>()
                .AddHealthChecks().AddCheck<BrokerListener>("intake-queue", tags: [Health.Consumer]);
        }
    }
}
