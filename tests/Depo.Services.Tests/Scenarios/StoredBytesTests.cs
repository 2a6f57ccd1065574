namespace Depo.Services.Tests.Scenarios;

public class StoredBytesTests
{
    private const int Count = 300;

    [Test]
    public async Task An_instruction_takes_at_most_8_KB_of_the_database_file_when_sent_and_15_KB_when_settled()
    {
        await using var platform = await Platform.CreateAsync();
        await platform.StartAsync();
        await using var growth = new StoreGrowth(platform);
        var empty = await growth.BytesAsync();

        await growth.SendAsync(Count);
        var sent = (await growth.BytesAsync() - empty) / Count;
        await growth.SettleAsync();
        var settled = (await growth.BytesAsync() - empty) / Count;

        TestContext.Out.WriteLine($"{sent} bytes when sent, {settled} when settled");
        Assert.That(sent, Is.InRange(1000, 8000));
        Assert.That(settled, Is.InRange(sent, 15_000));
    }
}
