// Publishes an instruction on RabbitMQ, and follows it until it is final.
// Exit status: 0 if it settled; 1 if it was refused, rejected or cancelled; 2 if there is no final answer.
// A real system keeps listening after "settled": if the depository reverses it, it is "pending" again, with the reason "reversed".
// A final status with the reason "recorded-by-hand" may be corrected. Nothing else changes one.
using System.Text.Json;
using Depo.Contracts;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

if (args is not [var id] || Environment.GetEnvironmentVariable("DEPO_BROKER") is not { } broker)
{
    Console.Error.WriteLine("Usage: DEPO_BROKER=amqp://upstream:PASSWORD@127.0.0.1 dotnet run -- ID");
    return 2;
}

var instruction = new Instruction
{
    Id = id,
    Channel = "dcc",
    Direction = Direction.Receive,
    Payment = Payment.Free,
    Security = new Security("RU000A0ZQ413"),
    Quantity = 150,
    Account = new Account("3158"),
    Counterparty = new Counterparty { Account = new Account("6094") },
    PlaceOfSettlement = "DCLC",
};

await using var connection = await new ConnectionFactory { Uri = new Uri(broker) }.CreateConnectionAsync();
await using var channel = await connection.CreateChannelAsync(
    new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true));

var exitStatus = new TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously);
var sequence = 0L;
var listener = new AsyncEventingBasicConsumer(channel);
listener.ReceivedAsync += (_, delivery) =>
{
    Hear(delivery.Exchange, delivery.Body.Span);
    return Task.CompletedTask;
};

// Listen before publishing, or the first states pass unheard. A real system uses a durable queue of its own.
var queue = await channel.QueueDeclareAsync();
await channel.QueueBindAsync(queue, Exchanges.Status, routingKey: "");
await channel.QueueBindAsync(queue, Exchanges.Refusals, routingKey: "");
await channel.BasicConsumeAsync(queue, autoAck: true, listener);

// The same id with the same content is a repeat: it changes nothing, and is answered with the state.
var body = JsonSerializer.SerializeToUtf8Bytes(instruction, DepoJson.Options);
var properties = new BasicProperties { ContentType = "application/json", Persistent = true };
for (var round = 0; round < 6; round++)
{
    await channel.BasicPublishAsync(Exchanges.Instructions, routingKey: "", mandatory: true, properties, body);
    if (await Task.WhenAny(exitStatus.Task, Task.Delay(TimeSpan.FromSeconds(10))) == exitStatus.Task)
    {
        return await exitStatus.Task;
    }
}

Console.Error.WriteLine($"{id} is not final yet");
return 2;

void Hear(string exchange, ReadOnlySpan<byte> json)
{
    if (exchange == Exchanges.Refusals)
    {
        if (JsonSerializer.Deserialize<Refusal>(json, DepoJson.Options) is { } refusal && refusal.Id == id)
        {
            Report($"refused: {refusal.Code}", refusal.Findings);
            exitStatus.TrySetResult(1);
        }
    }
    else if (JsonSerializer.Deserialize<InstructionState>(json, DepoJson.Options) is { } state
        && state.Id == id && state.Sequence > sequence)
    {
        // States can come twice or out of order. The higher sequence is the later.
        sequence = state.Sequence;
        Report(state.Status.Name(), state.Findings);
        if (state.Status.IsFinal())
        {
            exitStatus.TrySetResult(state.Status is Status.Settled or Status.Recorded ? 0 : 1);
        }
    }
}

void Report(string news, IEnumerable<Finding> findings) =>
    Console.WriteLine(string.Join(' ', [id, news, .. findings.Select(finding => finding.Message)]));
