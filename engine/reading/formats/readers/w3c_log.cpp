// W3C extended logs, as IIS and CloudFront write them. Each "#Fields:" line names the columns of the rows below it.

#include "engine/reading/formats/columns/row_builder.h"
#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/text/lines.h"
#include "engine/reading/formats/text/tokenizer.h"

#include <set>

namespace cachescope {
namespace {

constexpr std::string_view directive = "#Fields:";
/// The start of CloudFront's standard columns, for files whose header was taken off.
constexpr std::string_view cloudFrontFields =
    "#Fields: date time x-edge-location sc-bytes c-ip cs-method cs(Host) cs-uri-stem "
    "sc-status cs(Referer) cs(User-Agent) cs-uri-query";

ColumnUse columnsNamedBy(std::string_view line)
{
    ColumnUse use;
    line.remove_prefix(directive.size());
    for (std::string_view name = takeWord(line); !name.empty(); name = takeWord(line))
        use.names.emplace_back(name);
    use.roles.resize(use.names.size(), Role::Ignored);
    const auto assign = [&](Role role, std::initializer_list<std::string_view> bestFirst) {
        for (const std::string_view wanted : bestFirst) {
            for (std::size_t column = 0; column < use.names.size() && !use.firstWith(role); ++column)
                use.roles[column] = lowerCased(use.names[column]) == wanted ? role : use.roles[column];
        }
    };
    assign(Role::Key, {"cs-uri-stem", "cs-uri-path", "cs-uri", "cs-url"});
    assign(Role::Query, {"cs-uri-query"});
    assign(Role::Volume, {"cs-host", "cs(host)", "x-host-header", "s-sitename"});
    assign(Role::Size, {"sc-bytes", "bytes", "sc-content-len"});
    assign(Role::Op, {"cs-method"});
    assign(Role::Time, {"time", "time-local"});
    for (std::size_t column = 0; column < use.names.size(); ++column) {
        if (isOneOf(lowerCased(use.names[column]), "date date-local") && use.columnsWith(Role::Time).size() < 2)
            use.roles[column] = Role::Time;
    }
    return use;
}

class W3cParser
{
public:
    explicit W3cParser(std::string_view fields) { setColumns(fields); }

    void parse(std::string_view whole, RecordBatch& batch)
    {
        if (whole.starts_with(directive)) {
            setColumns(whole);
            batch.addMessage(whole);
        }
        parseTrimmed(whole, batch, [this](std::string_view line, RecordBatch& into) { return parseRow(line, into); });
    }

private:
    void setColumns(std::string_view fields)
    {
        const ColumnUse use = columnsNamedBy(fields);
        const auto lastUsed =
            std::find_if(use.roles.rbegin(), use.roles.rend(), [](Role role) { return role != Role::Ignored; });
        m_fieldsNeeded = static_cast<std::size_t>(use.roles.rend() - lastUsed);
        m_isHeaderless = fields == cloudFrontFields;
        m_rows.reset();
        if (use.firstWith(Role::Key))
            m_rows.emplace(ColumnLayout{.roles = use.roles, .ops = httpWords, .keyStyle = KeyStyle::Text});
    }

    Fault parseRow(std::string_view line, RecordBatch& batch)
    {
        Tokenizer& fields = contains(line, "\t") ? m_tabbed : m_spaced;
        if (!m_rows)
            return Fault::BadKey;
        if (!fields.split(line))
            return Fault::OpenQuote;
        // With more fields than names, a blank in one of them has moved the rest.
        const bool hasMoved = &fields == &m_spaced && fields.size() > m_rows->layout().roles.size() && !m_isHeaderless;
        return fields.size() < m_fieldsNeeded || hasMoved ? Fault::FieldCount : m_rows->add(fields.fields(), batch);
    }

    Tokenizer m_spaced{' '};
    Tokenizer m_tabbed{'\t'};
    std::optional<RowBuilder> m_rows;
    std::size_t m_fieldsNeeded = 0;
    bool m_isHeaderless = false;
};

class FieldsAudit : public Audit
{
public:
    void hear(std::string_view message, std::uint64_t) override
    {
        const ColumnUse use = columnsNamedBy(message);
        m_identities.insert({use.firstWith(Role::Volume).has_value(), use.firstWith(Role::Query).has_value()});
        m_sizes.insert(use.firstWith(Role::Size).has_value());
    }

    std::vector<std::string> warnings(const Totals&) const override
    {
        std::vector<std::string> found;
        if (m_identities.size() > 1)
            found.emplace_back("only a part of the log has the host or the query, so one object may count as two");
        if (m_sizes.size() > 1)
            found.emplace_back("only a part of the log has sizes");
        return found;
    }

private:
    std::set<std::pair<bool, bool>> m_identities;
    std::set<bool> m_sizes;
};

bool looksLikeCloudFront(const Evidence& evidence)
{
    const SampleRows& rows = evidence.table().rows;
    return evidence.separator == '\t' && rows.width() >= 12
           && rows.column(0).mostValues([](auto date) { return date.size() == 10 && date[4] == '-'; })
           && rows.column(7).mostValues([](auto stem) { return stem.starts_with('/'); })
           && rows.column(8).isMostlyNumbers();
}

} // namespace

std::optional<Reading> probes::w3c(const Evidence& evidence)
{
    std::string first;
    for (const Sample::Line& comment : evidence.sample.leadingComments())
        first = comment.text.starts_with(directive) ? comment.text : first;
    const bool hasHeader = !first.empty();
    if (!hasHeader && !looksLikeCloudFront(evidence))
        return std::nullopt;
    first = hasHeader ? first : cloudFrontFields;
    const ColumnUse use = columnsNamedBy(first);
    if (!use.firstWith(Role::Key))
        return std::nullopt;

    const auto parse = [first](const Chunk& chunk, RecordBatch& batch) {
        W3cParser parser(chunk.directive().empty() ? first : chunk.directive());
        forEachLine(chunk, batch, [&](std::string_view line) { parser.parse(line, batch); });
    };
    const std::size_t timeColumns = use.columnsWith(Role::Time).size();
    Reading reading = keyReading(parse, use.firstWith(Role::Size).has_value(),
                                 timeColumns == 2 ? ClockKind::Calendar : ClockKind::None);
    reading.framing.directive = directive;
    reading.makeAudit = []() -> std::unique_ptr<Audit> { return std::make_unique<FieldsAudit>(); };
    reading.details.emplace_back(use.firstWith(Role::Op) ? "GET requests" : "all requests");
    reading.columns = use;
    reading.columns->separator = evidence.separator == '\t' ? '\t' : ' ';
    reading.columns->roles.resize(std::max(use.roles.size(), hasHeader ? 0 : evidence.table().width));
    return hasHeader ? std::optional(reading) : evidence.weighed(reading, Fit::Basis::Signature);
}

} // namespace cachescope
