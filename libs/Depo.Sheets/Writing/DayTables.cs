using Depo.Contracts;
using Depo.Contracts.Api;
using Depo.Formats;

namespace Depo.Sheets;

/// <param name="Name">The same in every language.</param>
/// <param name="Rows">Cells as <see cref="TableWriter"/> takes them, or a <see cref="DayLink"/> or a <see cref="DayAmount"/>.</param>
public sealed record DayTable(string Name, string Title, IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<object?>> Rows);

/// <summary>A cell that names something with a page of its own.</summary>
/// <param name="Kind"><c>instruction</c>, <c>break</c> or <c>load</c>.</param>
public sealed record DayLink(string Kind, string Id)
{
    public override string ToString() => Id;
}

/// <summary>A cell that is money.</summary>
public sealed record DayAmount(decimal Value);

/// <summary>An end-of-day report as tables, which the console, the command line and the workbook share.</summary>
/// <param name="nameOfKind">Words a break's kind. Without it, the code is shown.</param>
public sealed class DayTables(DayReport report, Language language, Func<string, string>? nameOfKind = null)
{
    /// <summary>Words the code of a reason.</summary>
    public Func<string, string> NameOfReason { get; init; } = code => code;

    /// <summary>Words the code of an action.</summary>
    public Func<string, string> NameOfAction { get; init; } = code => code;

    public IReadOnlyList<DayTable> All =>
    [
        Totals(),
        Instructions("failed", Say("day.failed"), report.Failed),
        Breaks(),
        Accounts(),
        Actions(),
        Cash(),
        Instructions("settled", Say("day.settled"), report.Settled),
        Positions(),
        Instructions("sent", Say("day.sent"), report.Sent),
        Instructions("cancelled", Say("day.cancelled"), report.Cancelled),
        Instructions("open", Say("day.open"), report.Open),
        Deals(),
    ];

    /// <summary>Set where the report does not list everything.</summary>
    public string? Warning => report.IsCut ? Say("day.cut", DayReport.MostLines) : null;

    /// <summary>A sheet for the sign-off, and one for each table.</summary>
    public void WriteXlsx(Stream output, TimeZoneInfo zone)
    {
        var cover = new DayTable("report", Say("day.report"), [Say("day.report"), $"{report.Date:O}"],
        [
            [Say("day.signed-by"), report.SignOff?.By ?? Say("day.not-signed")],
            [Say("day.signed-at"), report.SignOff?.At],
            [Say("day.comment"), report.SignOff?.Comment],
            [Say("day.zone"), zone.Id],
            ["SHA-256", report.ContentHash],
            [Warning],
        ]);
        WorkbookWriter.Write(output, [.. All.Prepend(cover).Select(table => new WrittenSheet(
            table.Title, [.. table.Headings.Select(heading => new WrittenColumn(heading))], table.Rows.Select(Plain)))]);

        IReadOnlyList<object?> Plain(IReadOnlyList<object?> row) => [.. row.Select(cell => cell switch
        {
            DateTimeOffset moment => TimeZoneInfo.ConvertTime(moment, zone),
            DayAmount amount => amount.Value,
            _ => cell,
        })];
    }

    private static DayTable Table<T>(
        string name, string title, IEnumerable<T> lines, params (string Heading, Func<T, object?> Cell)[] columns) => new(
            name, title, [.. columns.Select(each => each.Heading)],
            [.. lines.Select(line => Array.ConvertAll(columns, each => each.Cell(line)))]);

    private static DayLink? Link(string kind, string? id) => id is null ? null : new(kind, id);

    private static DayAmount? Money(decimal? amount) => amount is { } value ? new(value) : null;

    private string Say(string code, params object?[] arguments) => Phrase.Of(code, arguments).In(language);

    private string? Unit(QuantityType? type) => type == QuantityType.FaceAmount ? Say("day.face-amount") : null;

    private DayTable Totals() => Table(
        "totals", Say("day.totals"), report.Channels,
        (Say("audit.channel"), totals => totals.Channel ?? Say("day.no-channel")),
        (Say("day.from"), totals => totals.From),
        (Say("day.until"), totals => totals.Until),
        (Say("day.sent"), totals => totals.Sent),
        (Say("day.settled-count"), totals => totals.Settled),
        (Say("day.reversed"), totals => totals.Reversed),
        (Say("day.failed"), totals => totals.Failed),
        (Say("day.cancelled"), totals => totals.Cancelled),
        (Say("day.open"), totals => totals.Open),
        (Say("day.accounts-compared"), totals => totals.AccountsCompared),
        (Say("day.accounts-not-compared"), totals => totals.AccountsNotCompared),
        (Say("day.breaks"), totals => totals.Breaks),
        (Say("day.actions"), totals => totals.ManualActions));

    private DayTable Instructions(string name, string title, IReadOnlyList<DayInstruction> lines) => Table(
        name, title, lines,
        (Say("audit.instruction"), line => Link("instruction", line.Id)),
        (Say("audit.channel"), line => line.Channel),
        (Say("day.time"), line => line.At),
        (Say("day.status"), line => Say($"status.{line.Status.Name()}")),
        (Say("day.reason"), line => line.ReasonCode is { } code ? NameOfReason(code) : null),
        (Say("day.settlement-date"), line => line.SettlementDate),
        (Say("day.operation"), line => line.Direction switch
        {
            Direction.Deliver => Say("day.deliver"),
            Direction.Receive => Say("day.receive"),
            _ => line.Type,
        }),
        (Say("day.account"), line => line.Account),
        ("ISIN", line => line.Isin),
        (Say("audit.quantity"), line => line.Quantity),
        (Say("day.unit"), line => Unit(line.QuantityType)),
        (Say("audit.amount"), line => Money(line.Amount)),
        (Say("audit.currency"), line => line.Currency));

    private DayTable Breaks() => Table(
        "breaks", Say("day.breaks"), report.Breaks,
        (Say("day.break"), found => Link("break", found.Id)),
        (Say("audit.channel"), found => found.Channel),
        (Say("day.kind"), found => nameOfKind?.Invoke(found.Kind) ?? found.Kind),
        (Say("day.opened"), found => found.OpenedAt),
        (Say("audit.instruction"), found => Link("instruction", found.InstructionId)),
        (Say("day.account"), found => found.Account),
        ("ISIN", found => found.Isin));

    private DayTable Accounts() => Table(
        "accounts", Say("day.accounts"), report.Accounts,
        (Say("audit.channel"), account => account.Channel),
        (Say("day.account"), account => account.Account),
        (Say("day.with-statement"), account => account switch
        {
            { Statement: StatementUse.Compared, Differing: 0 } => Say("day.no-difference"),
            { Statement: StatementUse.Compared } => Say("day.differs", account.Differing),
            { Statement: StatementUse.Opening } => Say("day.first-statement"),
            _ => Say("day.no-statement"),
        }),
        (Say("day.statement"), account => account.StatementId),
        (Say("day.statement-at"), account => account.StatementAt),
        (Say("day.statement-age"), account => account.StatementAgeDays),
        (Say("day.with-books"), account => account.Books is { } books
            ? Say("day.books-counts", books.Compared, books.Differing, books.NotComparedBecause.Total)
            : Say("day.no-books")),
        (Say("day.load"), account => Link("load", account.LoadId)));

    private DayTable Actions() => Table(
        "actions", Say("day.actions"), report.ManualActions,
        (Say("day.time"), action => action.At),
        (Say("audit.channel"), action => action.Channel),
        (Say("audit.action"), action => NameOfAction(action.Action)),
        (Say("day.subject"), action => Link("break", action.BreakId) ?? Link("instruction", action.InstructionId)
            ?? Link("load", action.LoadId) ?? (object?)action.EntryCode),
        (Say("audit.person"), action => action.By),
        (Say("audit.approved-by"), action => action.ApprovedBy),
        (Say("day.audit-record"), action => action.Position));

    private DayTable Cash() => Table(
        "cash", Say("day.cash"), report.Cash,
        (Say("audit.channel"), sum => sum.Channel),
        (Say("audit.currency"), sum => sum.Currency),
        (Say("day.paid"), sum => Money(sum.Paid)),
        (Say("day.received"), sum => Money(sum.Received)),
        (Say("day.to-pay"), sum => Money(sum.ToPay)),
        (Say("day.to-receive"), sum => Money(sum.ToReceive)));

    private DayTable Positions() => Table(
        "positions", Say("day.positions"), report.Positions,
        (Say("audit.channel"), position => position.Channel),
        (Say("day.account"), position => position.Account),
        ("ISIN", position => position.Isin),
        (Say("day.held"), position => position.Held),
        (Say("day.available"), position => position.Available),
        (Say("day.unit"), position => Unit(position.QuantityType)),
        (Say("day.note"), position => position.HasOpening ? null : Say("day.no-opening")));

    private DayTable Deals() => Table(
        "deals", Say("day.deals"), report.Deals,
        (Say("audit.instruction"), deal => Link("instruction", deal.Id)),
        (Say("audit.channel"), deal => deal.Channel),
        (Say("day.kind"), deal => deal.Kind switch
        {
            DealKind.Repo => Say("day.repo"),
            DealKind.Pledge => Say("day.pledge"),
            _ => Say("day.encumbrance"),
        }),
        (Say("day.securities"), deal => deal.Side == DealSide.Given ? Say("day.given") : Say("day.taken")),
        (Say("day.account"), deal => deal.Account),
        ("ISIN", deal => deal.Isin),
        (Say("audit.quantity"), deal => deal.Quantity),
        (Say("audit.amount"), deal => Money(deal.Amount)),
        (Say("audit.currency"), deal => deal.Currency),
        (Say("day.closes"), deal => deal.CloseDate),
        (Say("day.note"), deal => deal.NeedsClosing ? Say("day.needs-closing") : null));
}
