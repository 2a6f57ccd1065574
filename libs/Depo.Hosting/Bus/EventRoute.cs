using Depo.Domain;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace Depo.Hosting;

/// <summary>The services that hear one type of event.</summary>
public abstract class EventRoute(Type type, IReadOnlyList<string> services)
{
    public Type Type => type;

    public string Exchange => $"depo.event.{type.Name}";

    public IReadOnlyList<string> Services => services;

    /// <summary>Gives an event of this type to a service's handler.</summary>
    public abstract Task HandleAsync(IServiceProvider provider, string service, PipelineEvent message, CancellationToken cancellation);

    internal abstract void Listen(IReceiveEndpointConfigurator endpoint, Inbox inbox, Grouping groups);

    internal abstract void Declare(IRabbitMqBusFactoryConfigurator bus);
}

internal sealed class EventRoute<T>(IReadOnlyList<string> services) : EventRoute(typeof(T), services)
    where T : PipelineEvent
{
    public override Task HandleAsync(IServiceProvider provider, string service, PipelineEvent message, CancellationToken cancellation) =>
        provider.GetRequiredKeyedService<IHandler<T>>(service).HandleAsync((T)message, cancellation);

    internal override void Listen(IReceiveEndpointConfigurator endpoint, Inbox inbox, Grouping groups) =>
        endpoint.Handler<T>(async context =>
        {
            await groups.JoinAsync();
            var checkpoint = context.Headers.Get<string>(RestoreFence.Header);
            await FailedEventFilter.WatchAsync(
                context, inbox.TakeAsync(this, context.Message, context.SentTime, checkpoint, context.CancellationToken));
        });

    internal override void Declare(IRabbitMqBusFactoryConfigurator bus)
    {
        bus.Message<T>(message => message.SetEntityName(Exchange));
        bus.Publish<T>(publish =>
        {
            foreach (var service in Services)
            {
                publish.BindQueue(Exchange, EventRoutes.Queue(service), QuorumQueues.Configure);
            }
        });
    }
}
