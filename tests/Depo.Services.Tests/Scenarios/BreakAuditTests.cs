namespace Depo.Services.Tests.Scenarios;

public class BreakAuditTests(Mode mode) : Scenario(mode)
{
    [Test]
    public async Task Steps_that_are_taken_at_one_moment_are_audited_once_each()
    {
        File.WriteAllBytes(Path.Combine(Folders.Drop, "noise.png"), [0x89, 0x50, 0x00, 0xFF]);
        var found = await Api.AwaitBreakAsync("quarantined-file");
        string[] comments = [.. Enumerable.Range(0, 20).Select(number => $"remark-{number}")];

        await Task.WhenAll(
            comments.Select(comment => Api.PostAsync($"/v1/breaks/{found["id"]}/comment", $$"""{"comment":"{{comment}}"}""")));

        var audited = await Eventually.GetAsync(
            async () => (await Api.ListAsync("/v1/audit?action=break-commented&limit=1000"))
                .Select(record => ((string)record["detail"]).Split(": ")[^1]).ToList(),
            details => !comments.Except(details).Any());
        Assert.That(audited, Is.EquivalentTo(comments));
    }
}
