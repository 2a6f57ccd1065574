using Depo.Contracts;
using Depo.Domain;
using Depo.ServiceDefaults;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using RabbitMQ.Client;

namespace Depo.Hosting;

public static class BusSetup
{
    /// <summary>How long the events in hand are given when a service stops.</summary>
    internal static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(10);

    /// <summary>Registers a stage, and makes it the service's handler of each event for which it is an <see cref="IHandler{T}"/>.</summary>
    public static IServiceCollection AddStage<TStage>(this IServiceCollection services, string service)
        where TStage : class
    {
        services.AddSingleton<TStage>();
        var generic = typeof(TStage).GetInterfaces().Where(type => type.IsGenericType);
        foreach (var handler in generic.Where(type => type.GetGenericTypeDefinition() == typeof(IHandler<>)))
        {
            services.AddKeyedSingleton(handler, service, (provider, _) => provider.GetRequiredService<TStage>());
        }

        return services;
    }

    internal static void AddBus(this IServiceCollection services, Installation installation, IReadOnlyList<string> consumers)
    {
        services.AddSingleton<Inboxes>().AddSingleton<LargeFiles>().AddSingleton<RestoreFence>().AddSingleton<MemoryBudget>();
        foreach (var service in consumers)
        {
            services.AddKeyedSingleton<IHandler<EventStored>, StoredEvents>(service);
        }

        services.AddRecurring<HealthWatch>().AddHealthChecks().AddCheck<HealthWatch>("reconnection", tags: [Health.Live]);
        if (installation.RabbitMq is null)
        {
            AddMemory(services, consumers);
        }
        else
        {
            AddRabbitMq(services, installation, consumers);
        }
    }

    private static void AddMemory(IServiceCollection services, IReadOnlyList<string> consumers) => services
        .AddSingleton(provider => ActivatorUtilities.CreateInstance<MemoryBus>(provider, consumers))
        .AddSingleton<IEvents>(provider => provider.GetRequiredService<MemoryBus>())
        .AddHostedService(provider => provider.GetRequiredService<MemoryBus>())
        .AddSingleton<IBroadcast, NoBroadcast>()
        .AddHealthChecks().AddCheck<MemoryBus>("consumers", tags: [Health.Consumer]);

    private static void AddRabbitMq(IServiceCollection services, Installation installation, IReadOnlyList<string> consumers)
    {
        services.AddSingleton<IEvents, RabbitEvents>().AddSingleton<IBroadcast, RabbitBroadcast>().AddRecurring<SubscriberWatch>();
        services.AddHealthChecks().AddCheck<ConsumerHealth>("consumers", tags: [Health.Consumer]);

        // The check "consumers" takes the place of MassTransit's own.
        services.PostConfigure<HealthCheckServiceOptions>(health =>
            health.Registrations.Remove(health.Registrations.Single(check => check.Tags.Contains("masstransit"))));
        services.Configure<MassTransitHostOptions>(options =>
        {
            // A service starts while its broker is down, and is not ready until it is back.
            options.WaitUntilStarted = false;
            options.ConsumerStopTimeout = TimeToFinish;
            options.StopTimeout = TimeSpan.FromSeconds(15);
        });
        services.AddMassTransit(transit =>
        {
            transit.DisableUsageTelemetry();
            transit.UsingRabbitMq((provider, bus) =>
            {
                Address(bus, BrokerConnection.FactoryOf(installation));
                UseRabbitMq(bus, consumers, provider);
                bus.ConnectBusObserver(provider.GetRequiredService<UpgradeAtStart>());
            });
        });
    }

    private static void Address(IRabbitMqBusFactoryConfigurator bus, ConnectionFactory broker) =>
        bus.Host(broker.HostName, (ushort)broker.Endpoint.Port, broker.VirtualHost, host =>
        {
            host.Username(broker.UserName);
            host.Password(broker.Password);
            host.Heartbeat(broker.RequestedHeartbeat);
            if (broker.Ssl is { Enabled: true } strict)
            {
                host.UseSsl(tls => (tls.ServerName, tls.Protocol, tls.CertificateValidationCallback) =
                    (strict.ServerName, strict.Version, strict.CertificateValidationCallback));
            }
        });

    private static void UseRabbitMq(IRabbitMqBusFactoryConfigurator bus, IReadOnlyList<string> consumers, IServiceProvider provider)
    {
        Shape(bus);
        foreach (var route in EventRoutes.All)
        {
            route.Declare(bus);
        }

        foreach (var service in consumers)
        {
            bus.ReceiveEndpoint(EventRoutes.Queue(service), endpoint =>
            {
                QuorumQueues.Configure(endpoint);
                endpoint.ConfigureError(errors => errors.UseFilter(new FailedEventFilter()));
                Listen(endpoint, provider.GetRequiredService<Inboxes>().Of(service), provider.GetRequiredService<TimeProvider>());
            });
        }
    }

    private static void Shape(IBusFactoryConfigurator bus)
    {
        bus.ConfigureJsonSerializerOptions(options =>
        {
            options.WriteIndented = false;
            return DepoJson.Configure(options);
        });
        bus.Publish<PipelineEvent>(publish => publish.Exclude = true);
        bus.Publish<InstructionEvent>(publish => publish.Exclude = true);
        bus.Publish<FileEvent>(publish => publish.Exclude = true);
    }

    private static void Listen(IReceiveEndpointConfigurator endpoint, Inbox inbox, TimeProvider clock)
    {
        var groups = new Grouping(QuorumQueues.InFlight, clock);
        endpoint.ConcurrentMessageLimit = endpoint.PrefetchCount = QuorumQueues.InFlight;
        endpoint.PublishFaults = false;
        foreach (var route in EventRoutes.All.Where(route => route.Services.Contains(inbox.Service)))
        {
            route.Listen(endpoint, inbox, groups);
        }
    }
}
