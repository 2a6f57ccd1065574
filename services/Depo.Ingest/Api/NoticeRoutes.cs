using Depo.Contracts.Api;
using Depo.Domain;
using Depo.ServiceDefaults;
using Depo.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Depo.Ingest;

internal static class NoticeRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var routes = api.MapGroup("/notices").WithTags("Notices");
        routes.MapGet("", ListAsync).WithSummary("Letters, and inbound messages that answer no instruction, newest first");
        routes.MapGet("/{id}", async (string id, HttpContext http, IStore store, Details details, CancellationToken cancellation) =>
            await FindAsync(id, http, store) is { } filed
                ? Results.Ok(await details.OfAsync(filed, http.Request.Language(), isInList: false, cancellation))
                : Problems.NotFound("notice"))
            .Produces<Notice>().WithSummary("One notice, as `depo parse` prints it");
        routes.MapGet("/{id}/files/{hash}",
            async (string id, string hash, HttpContext http, IStore store, Details details, CancellationToken cancellation) =>
                await FindAsync(id, http, store) is { } filed
                    ? await details.DownloadAsync(Details.FilesOf(filed).Select(file => file.File), hash, cancellation)
                    : Problems.NotFound("notice"))
                .Produces<byte[]>(contentType: "application/octet-stream").WithSummary("The exact bytes of one of its files");
        routes.MapPost("/{id}/read", MarkReadAsync).Takes<LetterReading>(isOptional: true).Produces<Notice>().Needs(Role.Submitter)
            .WithSummary("Mark a letter as read, and say whether it needs an answer");
        api.MapGet("/open-letters", ListOpenLettersAsync).WithTags("Notices")
            .WithSummary("Letters that are unread or unanswered, newest first");
    }

    private static async Task<IResult> MarkReadAsync(string id, HttpContext http, IStore store, Details details, TimeProvider clock)
    {
        if (await FindAsync(id, http, store) is not { IsLetter: true } letter)
        {
            return Problems.NotFound("letter");
        }

        var reading = await http.Request.ReadAsync<LetterReading>(http.RequestAborted);
        await details.Letters.MarkReadAsync(letter, reading, http.Caller().Name, clock.GetUtcNow(), http.RequestAborted);

        // Only routes that read are audited for personal data, so this answer has no text.
        var notice = await details.OfAsync(letter, http.Request.Language(), isInList: true, http.RequestAborted);
        return Results.Ok(notice with { Message = null });
    }

    // It reads on until the page is full: an old letter that is still open must not hide behind an empty page.
    private static async Task<Page<Notice>> ListOpenLettersAsync(
        string? channel, string? type, [AsParameters] Paging paging, HttpContext http, IStore store, Details details,
        CancellationToken cancellation)
    {
        var after = ListCursor.Read<LetterPlace>(paging);
        var query = new Query<FiledMessage>(FiledMessages.NewLetters)
        {
            Before = after is null ? null : $"{Keys.Time(after.At)} ",
            Descending = true,
            Limit = paging.Size + 1,
        };
        var fresh = await OpenAmong(store.ScanAsync(FiledMessages.All, query, cancellation).Select(stored => stored.Value))
            .Take(query.Limit).ToListAsync(cancellation);
        var reopened = await OpenAmong((await details.Letters.MaybeReopenedAsync(cancellation)).ToAsyncEnumerable())
            .ToListAsync(cancellation);
        List<FiledMessage> open =
        [
            .. fresh.UnionBy(reopened, letter => letter.Message.Key)
                .OrderByDescending(letter => LetterPlace.Of(letter).Order(), StringComparer.Ordinal),
        ];
        var notices = open.Take(paging.Size).Select(each => details.OfAsync(each, http.Request.Language(), isInList: true, cancellation));
        return new(await Task.WhenAll(notices), open.Count > paging.Size ? ListCursor.Of(LetterPlace.Of(open[paging.Size - 1])) : null);

        IAsyncEnumerable<FiledMessage> OpenAmong(IAsyncEnumerable<FiledMessage> letters) => letters
            .Where(letter => Fits(letter, http, channel, type)
                && (after is null || string.CompareOrdinal(LetterPlace.Of(letter).Order(), after.Order()) < 0))
            .Chunk(query.Limit)
            .SelectMany<FiledMessage[], FiledMessage>(async (some, _) =>
            {
                var areOpen = await Task.WhenAll(some.Select(letter => details.Letters.IsOpenAsync(letter, cancellation)));
                return some.Where((_, index) => areOpen[index]);
            });
    }

    private static async Task<Page<Notice>> ListAsync(
        string? channel, string? type, [AsParameters] Paging paging, HttpContext http, IStore store, Details details,
        CancellationToken cancellation)
    {
        var query = new Query<FiledMessage>(FiledMessages.Notices)
        {
            Prefix = Keys.Prefix(string.IsNullOrEmpty(channel) ? "*" : channel),
            Descending = true,
        };
        var page = await paging.ReadAsync(store, FiledMessages.All, query, filed => Fits(filed, http, channel, type), cancellation);
        return new Page<Notice>(
            await Task.WhenAll(page.Items.Select(filed => details.OfAsync(filed, http.Request.Language(), isInList: true, cancellation))),
            page.Next);
    }

    private static bool Fits(FiledMessage filed, HttpContext http, string? channel, string? type) =>
        http.Caller().MayUse(filed.Channel)
        && (string.IsNullOrEmpty(channel) || filed.Channel == channel)
        && (string.IsNullOrEmpty(type) || IsOfType(filed, type.Trim()));

    // A type alone, or with its subtype after a slash, as the lists show it.
    private static bool IsOfType(FiledMessage filed, string type) =>
        type.Equals(filed.Message.Type, StringComparison.OrdinalIgnoreCase)
        || type.Equals($"{filed.Message.Type}/{filed.Message.Subtype}", StringComparison.OrdinalIgnoreCase);

    private static async Task<FiledMessage?> FindAsync(string id, HttpContext http, IStore store) =>
        await store.GetAsync(FiledMessages.All, id, http.RequestAborted) is { } filed && http.Caller().MayUse(filed.Channel) ? filed : null;

    private sealed record LetterPlace(DateTimeOffset At, string Key)
    {
        public static LetterPlace Of(FiledMessage letter) => new(letter.InboundFile.At, letter.Message.Key);

        public string Order() => Keys.Of(Keys.Time(At), Key);
    }
}
