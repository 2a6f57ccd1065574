using System.Security.Cryptography;
using System.Text;
using Microsoft.Data.Sqlite;
using MongoDB.Bson;
using MongoDB.Driver;

namespace Depo.Services.Tests.Scenarios;

/// <summary>Where personal data comes to rest, seen through the databases' own drivers.</summary>
public class ContentTests(Mode mode) : Scenario(mode)
{
    protected override bool HasSandbox => true;

    [Test]
    public async Task A_passport_number_is_in_the_submitted_bytes_the_canonical_JSON_and_the_sent_file_and_nowhere_else()
    {
        const string Passport = "731906284";
        var id = await Api.SubmitAsync(TransferTo(Passport));
        var settled = await Api.AwaitAsync(id, "settled");
        await AwaitEventAsync(id, "settled");

        var files = settled["files"].AsArray();
        string[] expected =
        [
            (string)settled["contentHash"],
            (string)files.Single(file => (string)file["role"] == "submitted")["hash"],
            (string)files.First(file => (string)file["role"] == "sent")["hash"],
        ];
        var holders = (await EverythingAsync()).Where(item => Holds(item.Bytes, Passport)).ToList();
        Assert.That(holders.Select(item => item.Place), Is.All.EqualTo("content"));
        Assert.That(holders.Select(item => Convert.ToHexStringLower(SHA256.HashData(item.Bytes))), Is.EquivalentTo(expected));
    }

    [Test]
    public async Task No_record_or_journal_line_holds_the_bytes_of_a_signed_file_or_a_reply_and_each_can_be_downloaded()
    {
        var id = await Api.SubmitAsync(Samples.Instruction("kacd"));
        var files = (await Api.AwaitAsync(id, "settled"))["files"].AsArray();

        var everything = await EverythingAsync();
        Assert.That(everything.Select(item => item.Place), Is.SupersetOf(["signed", "messages", "journal"]));
        Assert.That(everything.Where(item => Holds(item.Bytes, "\"bytes\"")).Select(item => item.Place), Is.Empty);
        foreach (var hash in files.Select(file => (string)file["hash"]))
        {
            var content = await Api.Http.GetByteArrayAsync(Api.PathOf(id, $"/files/{hash}"));
            Assert.That(Convert.ToHexStringLower(SHA256.HashData(content)), Is.EqualTo(hash));
        }
    }

    [Test]
    public async Task The_audit_chain_names_who_acted_and_quotes_no_finding_comment_or_file_name()
    {
        const string Quoted = "558120937";
        var id = await Api.SubmitAsync(TransferTo("1", type: Quoted));
        var rejected = await AwaitEventAsync(id, "rejected");
        File.WriteAllText(Path.Combine(Folders.In("nsd"), $"{Quoted}.txt"), "not a message");
        var found = await Api.AwaitBreakAsync("quarantined-file");
        await Api.PostAsync($"/v1/breaks/{found["id"]}/resolve", $$"""{"comment":"It was about passport {{Quoted}}"}""");

        var chain = await Eventually.GetAsync(
            async () => (await EverythingAsync()).Where(item => item.Place == "audit").Select(item => item.Bytes).ToList(),
            pages => pages.Any(page => Holds(page, "break-resolved")) && pages.Any(page => Holds(page, "file-quarantined")));

        Assert.That(rejected["findings"].ToJsonString(), Does.Contain(Quoted));
        Assert.That(chain.Where(page => Holds(page, Quoted)), Is.Empty);
        Assert.That(chain.Where(page => Holds(page, "break-resolved") && Holds(page, "\"actor\":\"admin\"")), Is.Not.Empty);
    }

    [Test]
    public async Task A_refused_submission_leaves_no_content()
    {
        const string Passport = "640275193";
        var first = Samples.Instruction("dcc");
        await Api.SubmitAsync(first);

        var answer = await Api.PostAsync("/v1/instructions", TransferTo(Passport).With($"{{'id':'{first["id"]}'}}"));

        Assert.That(answer.Status, Is.EqualTo(HttpStatusCode.Conflict));
        Assert.That((await EverythingAsync()).Where(item => Holds(item.Bytes, Passport)).Select(item => item.Place), Is.Empty);
    }

    // A repeat that races with the first rendering would leave a second file in MongoDB, which no record names.
    protected override void Configure(Dictionary<string, string> settings) =>
        settings["Timing:FirstSweep"] = settings["Timing:LongestSweep"] = "00:05:00";

    private static JsonObject TransferTo(string passport, string type = "21") => Samples.Instruction("dcc", $$$"""
        {'placeOfSettlement':'REGISTRAR', 'settlementDate':null, 'amount':{'currency':'RUB','value':6400},
         'counterparty':{'accountType':'owner', 'kind':'individual', 'name':'Ветрова Анна',
           'documents':[{'type':'{{{type}}}', 'series':'4509', 'number':'{{{passport}}}', 'date':'2020-01-02', 'issuer':'ОВД'}] }}
        """);

    // Base64 spells a text in three ways, by where it starts within a group of three bytes.
    private static bool Holds(byte[] bytes, string text) => Enumerable.Range(0, 3)
        .Select(skipped => Convert.ToBase64String(Encoding.ASCII.GetBytes(text), skipped, (text.Length - skipped) / 3 * 3))
        .Append(text)
        .Any(spelling => bytes.AsSpan().IndexOf(Encoding.ASCII.GetBytes(spelling)) >= 0);

    private Task<JsonNode> AwaitEventAsync(string id, string status) => Eventually.GetAsync(
        async () => (await Api.ListAsync("/v1/events?limit=1000"))
            .Find(state => (string)state["id"] == id && (string)state["status"] == status),
        state => state is not null);

    /// <summary>Each record, piece of content and journal file, with the collection that it is in.</summary>
    private async Task<List<(string Place, byte[] Bytes)>> EverythingAsync() =>
    [
        .. Platform.Settings.TryGetValue("ConnectionStrings:Mongo", out var mongo) ? await ReadMongoAsync(mongo) : ReadSqlite(),
        .. Directory.Exists(Platform.PathOf("journal"))
            ? Directory.GetFiles(Platform.PathOf("journal"), "*", SearchOption.AllDirectories)
                .Select(file => ("journal", File.ReadAllBytes(file)))
            : [],
    ];

    private static async Task<List<(string, byte[])>> ReadMongoAsync(string url)
    {
        using var client = new MongoClient(url);
        var (database, items) = (client.GetDatabase(new MongoUrl(url).DatabaseName), new List<(string, byte[])>());
        foreach (var name in await (await database.ListCollectionNamesAsync()).ToListAsync())
        {
            var documents = await database.GetCollection<BsonDocument>(name).Find("{}").ToListAsync();
            items.AddRange(documents.Select(document => (name, name == "content" ? document["data"].AsByteArray : document.ToBson())));
        }

        return items;
    }

    private List<(string, byte[])> ReadSqlite()
    {
        using var connection = SqliteValues.Open(Platform.PathOf("data", "depo.db"));
        using var command = new SqliteCommand(
            """
            SELECT collection, CAST(key || plain(json) AS BLOB) FROM records
            UNION ALL SELECT collection, CAST(place AS BLOB) FROM places
            UNION ALL SELECT 'content', plain(content) FROM blobs
            """,
            connection);
        using var rows = command.ExecuteReader();
        return [.. rows.Cast<System.Data.IDataRecord>().Select(row => (row.GetString(0), (byte[])row[1]))];
    }
}
