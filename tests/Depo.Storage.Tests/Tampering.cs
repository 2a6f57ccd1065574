using Microsoft.Data.Sqlite;
using MongoDB.Bson;
using MongoDB.Driver;

namespace Depo.Storage.Tests;

/// <summary>What someone with direct access to the database could do to a record.</summary>
internal static class Tampering
{
    public static void InSqlite(string path, string collection, string key, Func<string, string> change)
    {
        const string Where = " WHERE collection = $collection AND key = $key";
        using var connection = SqliteValues.Open(path);
        using var command = new SqliteCommand("SELECT CAST(plain(json) AS TEXT) FROM records" + Where, connection);
        command.Parameters.AddWithValue("$collection", collection);
        command.Parameters.AddWithValue("$key", key);
        var json = change((string)command.ExecuteScalar());
        command.Parameters.AddWithValue("$json", json ?? "");
        command.CommandText = json is null
            ? $"DELETE FROM places WHERE record IN (SELECT id FROM records{Where}); DELETE FROM records{Where}"
            : "UPDATE records SET json = $json" + Where;
        command.ExecuteNonQuery();
    }

    public static void SetFormatInSqlite(string path, string collection, int format)
    {
        using var connection = new SqliteConnection($"Data Source={path};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand("UPDATE records SET format = $format WHERE collection = $collection", connection);
        command.Parameters.AddWithValue("$collection", collection);
        command.Parameters.AddWithValue("$format", format);
        command.ExecuteNonQuery();
    }

    public static async Task SetFormatInMongoAsync(string address, string collection, int format)
    {
        using var client = new MongoClient(address);
        await client.GetDatabase(new MongoUrl(address).DatabaseName).GetCollection<BsonDocument>(collection)
            .WithWriteConcern(WriteConcern.WMajority).UpdateManyAsync("{}", Builders<BsonDocument>.Update.Set("format", format));
    }

    public static async Task InMongoAsync(string address, string collection, string key, Func<string, string> change)
    {
        using var client = new MongoClient(address);
        var documents = client.GetDatabase(new MongoUrl(address).DatabaseName).GetCollection<BsonDocument>(collection)
            .WithWriteConcern(WriteConcern.WMajority);
        var id = new BsonDocument("_id", key);
        var json = change((await documents.Find(id).SingleAsync())["json"].AsString);
        await (json is null
            ? (Task)documents.DeleteOneAsync(id)
            : documents.UpdateOneAsync(id, Builders<BsonDocument>.Update.Set("json", json)));
    }
}
