using System.Text;
using Depo.Contracts;
using Depo.Harness;

namespace Depo.Benchmarks;

/// <summary>What upstream hands in. Each has a quantity of its own, or it would be taken for a double of the first.</summary>
internal sealed class Submissions(string quantityName, string terms)
{
    /// <summary>A sale by the sample tables, which becomes a message like that of the sample instruction for DCC.</summary>
    public static Submissions Trades { get; } = new("lots", """
        {"side":"sell","tradeDate":"2034-06-13","settlementDate":"2034-06-15","security":{"symbol":"FLAX","board":"OTC"},
        "book":"MAIN","ssi":"ALFA"}
        """);

    public static Submissions Instructions(string channel) => new(
        "quantity", Samples.Instruction(channel, "{'id': null, 'quantity': null, 'price': null}").ToJsonString(DepoJson.Options));

    public static string IdOf(int number) => $"B-{number:D7}";

    public byte[] Numbered(int number) =>
        Encoding.UTF8.GetBytes($$"""{"id":"{{IdOf(number)}}","{{quantityName}}":{{number}},{{terms[1..]}}""");
}
