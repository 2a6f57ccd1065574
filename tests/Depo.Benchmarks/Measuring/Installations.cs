using Depo.Harness;
using Depo.Testing;
using MongoDB.Bson;

namespace Depo.Benchmarks;

/// <summary>The tests' installations, without what makes them quick to test and unlike one in use.</summary>
internal static class Installations
{
    private static readonly List<Platform> Retired = [];

    public static async Task<Platform> CreateAsync(Mode mode)
    {
        if (mode == Mode.Distributed)
        {
            var cache = new BsonDocument { { "setParameter", 1 }, { "wiredTigerEngineRuntimeConfig", "cache_size=4G" } };
            await (await MongoServer.SharedAsync()).RunAsync(cache);
        }

        var platform = await Platform.CreateAsync(mode);
        foreach (var quickTimer in platform.Settings.Keys.Where(key => key.StartsWith("Timing:", StringComparison.Ordinal)).ToList())
        {
            platform.Settings.Remove(quickTimer);
        }

        return platform;
    }

    /// <summary>Stops it and keeps its files. For minutes after many files are deleted, ext4 can be slow to create others.</summary>
    public static Task RetireAsync(Platform platform)
    {
        Retired.Add(platform);
        return platform.StopAsync();
    }

    public static Task RemoveRetiredAsync() => Task.WhenAll(Retired.Select(platform => platform.DisposeAsync().AsTask()));
}
