using Depo.Contracts;
using Depo.Domain;
using Depo.Services.Tests.Scenarios;
using Depo.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Depo.Services.Tests.Lists;

/// <summary>With more instructions than the 5,000 that a search reads.</summary>
[Category("Slow")]
public class SearchDepthTests(Mode mode) : Scenario(mode)
{
    private static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Test]
    public async Task Among_older_ones_it_finds_open_instructions_whole_values_beginnings_and_ends_and_says_where_those_begin()
    {
        await Task.WhenAll(
            StoreAsync("7777", 1, isOpen: true), StoreAsync("IN-7777-SIDE", 2), StoreAsync("OPEN-7777-A", 3, isOpen: true),
            StoreAsync("ENDED-7777", 4), StoreAsync("7777-BEGUN", 5), StoreAsync("7777-BOTH-7777", 6, reference: "7777A7777"),
            StoreAsync("BY-REFERENCE", 7, reference: "Ref7777"), StoreAsync("7777-OPEN-7777", 8, isOpen: true),
            StoreAsync("LAST-7777", 10), StoreAsync("7777-NEW-7777", 6000));

        // Two at a time share their moment of intake.
        await Task.WhenAll(Enumerable.Range(0, 4998).Select(number => StoreAsync($"F-{number}", 11 + (number / 2))));
        var page = (await Api.GetAsync("/v1/instructions?search=7777")).Body;
        var further = (await Api.GetAsync("/v1/instructions?search=7777&before=2020-01-01T00:10Z")).Body;

        string[] older = ["7777-OPEN-7777", "BY-REFERENCE", "7777-BOTH-7777", "7777-BEGUN", "ENDED-7777", "OPEN-7777-A"];
        Assert.That(Ids(page["items"].AsArray()), Is.EqualTo((string[])["7777-NEW-7777", "LAST-7777", .. older, "7777"]));
        Assert.That(((DateTimeOffset)page["searchedSince"], page["next"]), Is.EqualTo((Start.AddMinutes(10), (JsonNode)null)));
        Assert.That(Ids(await Api.ListAsync("/v1/instructions?search=7777&limit=1")), Is.EquivalentTo(Ids(page["items"].AsArray())));
        Assert.That(Ids(await Api.ListAsync("/v1/instructions?search=in-7777-side")), Is.EqualTo(new[] { "IN-7777-SIDE" }));
        Assert.That(Ids(await Api.ListAsync("/v1/instructions?search=ef7777")), Is.EqualTo(new[] { "BY-REFERENCE" }));
        Assert.That(Ids(further["items"].AsArray()), Is.EqualTo((string[])[.. older, "IN-7777-SIDE", "7777"]));
        Assert.That(further["searchedSince"], Is.Null);
        Assert.That(Ids(await Api.ListAsync("/v1/instructions?limit=333")), Has.Length.EqualTo(5008).And.Unique);
    }

    private static string[] Ids(IEnumerable<JsonNode> states) => [.. states.Select(state => (string)state["id"])];

    private Task<bool> StoreAsync(string id, int minute, bool isOpen = false, string reference = null)
    {
        var at = Start.AddMinutes(minute);
        var context = BareContext.Of(id, at) with { Reference = reference };
        var entry = isOpen ? new Entry(EntryKind.Received, "", 1, at) : new Entry(EntryKind.Ended, "", 1, at) { Status = Status.Cancelled };
        return Platform.Services.GetRequiredService<IStore>()
            .InsertAsync(Timelines.All, id, new Timeline([entry with { Context = context }]), CancellationToken.None);
    }
}
