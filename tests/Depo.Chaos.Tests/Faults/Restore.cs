namespace Depo.Chaos.Tests;

/// <summary>The documented restore, made while events that are newer than the backup wait in route's queue.</summary>
internal sealed class Restore(Site site, Trial trial)
{
    public const string Kind = "store restored with full queues";

    /// <summary>How many orders the restore loses.</summary>
    public const int Loses = 12;

    /// <param name="lost">Sent after the backup. The orders that follow the restore are given their references.</param>
    public async Task RunAsync(IReadOnlyList<Order> lost)
    {
        var platform = site.Platform;
        await trial.AwaitDroppedAsync();
        await Task.WhenAll(site.Replicas.Where(replica => replica.IsRoute).Select(replica => replica.KillAsync()));
        var (others, archived) = (site.Replicas.Where(replica => !replica.IsRoute).ToList(), trial.Archived());
        await Task.WhenAll(others.Select(replica => replica.PauseAsync()));
        var backup = await site.BackUpAsync();
        await Task.WhenAll(others.Select(replica => replica.ResumeAsync()));

        var before = await platform.QueuedAsync("route");
        await trial.SendAsync(lost);
        await Eventually.GetAsync(() => platform.QueuedAsync("route"), queued => queued >= before + lost.Count, trial.Patience);
        await Task.WhenAll(others.Select(replica => replica.KillAsync()));

        platform.Settings[Administration.Mongo] = backup;
        await platform.RecoverAsync();
        await Task.WhenAll(site.Replicas.Select(replica => replica.StartAsync()));
        trial.RepeatRepliesBut(archived);
    }
}
