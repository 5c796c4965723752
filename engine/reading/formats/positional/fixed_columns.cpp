#include "engine/reading/formats/positional/fixed_columns.h"

#include "engine/core/text.h"
#include "engine/reading/formats/columns/column_names.h"
#include "engine/reading/formats/text/tokenizer.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// Skips a title and a header that someone added to the file. Returns false if that header names a different column as
/// the key.
bool skipAddedHeader(const Evidence& evidence, ColumnLayout& layout, Reading& reading)
{
    const auto& lines = evidence.sample.lines();
    Tokenizer fields(evidence.separator);
    for (std::size_t i = 0; i < std::min(lines.size(), Sample::headerDepth); ++i) {
        fields.split(lines[i].text);
        if (fields.size() + layout.optionalFields < layout.roles.size())
            continue;
        if (std::any_of(fields.fields().begin(), fields.fields().end(), isValue))
            break;
        const auto key = keyColumnByName(fields.fields());
        if (!evidence.forced && key && key != ColumnUse{.roles = layout.roles}.firstWith(Role::Key))
            return false;
        if (key) {
            skipThrough(lines[i], reading);
            layout.headerLine = lines[i].text;
        }
    }
    return true;
}

void doubtUnits(const Evidence& evidence, const ColumnUse& use, Fit& fit)
{
    const ColumnFacts addresses = evidence.rows().column(use.firstWith(Role::Key).value_or(0));
    const ColumnFacts sizes = evidence.rows().column(use.firstWith(Role::Size).value_or(0));
    const bool isVaried = addresses.distinct() >= 4;
    const bool sizesInSectors = use.sizeUnit == oneSector;
    if (!evidence.options.addressUnit && use.addressUnit == oneSector) {
        // If every request is as large as 512 sectors, addresses that are multiples of 512 are no surprise.
        const bool hasSmallRequests = sizes.shareBelow(sectorSize * sectorSize / use.sizeUnit.count()) > 0;
        fit.doubt(isVaried && addresses.allMultiplesOf(sectorSize) && hasSmallRequests,
                  "the addresses are taken as sectors, but are aligned like bytes",
                  {{.label = "Addresses in bytes", .addressUnit = Bytes(1)}});
    } else if (!evidence.options.addressUnit) {
        const auto isAligned = [](std::uint64_t address) { return address % sectorSize == 0; };
        fit.doubt(isVaried && addresses.shareOfNumbers(isAligned) < 0.5,
                  "the addresses are taken as bytes, but do not start at sectors",
                  {{.label = "Addresses in sectors", .addressUnit = oneSector}});
    }
    if (evidence.options.sizeUnit || !isVaried)
        return;
    fit.doubt(sizesInSectors && sizes.allMultiplesOf(sectorSize) && sizes.shareBelow(4096) < 0.5,
              "the sizes are taken as sectors, but look like bytes",
              {{.label = "Sizes in bytes", .sizeUnit = Bytes(1)}});
    fit.doubt(!sizesInSectors && sizes.shareBelow(sectorSize) > 0.5,
              "the sizes are taken as bytes, but are less than a sector",
              {{.label = "Sizes in sectors", .sizeUnit = oneSector}});
}

void doubtImplausible(const Evidence& evidence, const ColumnUse& use, TraceKind kind, Fit& fit)
{
    const SampleRows& rows = evidence.rows();
    // Logs are written as requests end, so they are only roughly in order.
    if (const auto time = use.firstWith(Role::Time))
        fit.doubt(rows.column(*time).shareOfFalls() > 0.3,
                  fmt::format("the times in column {} do not rise", *time + 1));
    for (const std::size_t volume : use.columnsWith(Role::Volume))
        fit.doubt(rows.size() >= 20 && rows.column(volume).distinct() * 10 > rows.size() * 9,
                  fmt::format("column {} is taken as the volume, but hardly ever repeats", volume + 1));
    if (kind == TraceKind::Storage)
        doubtUnits(evidence, use, fit);
}

} // namespace

std::optional<Reading> readByPosition(const Evidence& evidence, ColumnLayout layout, Reading reading, Fit::Basis basis)
{
    const std::size_t width = evidence.rows().width();
    const char separator = layout.keyStyle == KeyStyle::Text ? evidence.separator : evidence.wordSeparator();
    const bool isTooNarrow =
        width + layout.optionalFields < layout.roles.size() && evidence.rows().size() > Sample::headerDepth;
    if ((isTooNarrow && !evidence.forced) || !skipAddedHeader(evidence, layout, reading))
        return std::nullopt;
    layout.addressUnit = evidence.options.addressUnit.value_or(layout.addressUnit);
    layout.sizeUnit = evidence.options.sizeUnit.value_or(layout.sizeUnit);
    reading.parse = columnParser(layout, separator);

    ColumnUse use{.separator = separator, .roles = layout.roles, .sizeUnit = layout.sizeUnit};
    if (reading.defaultBlockSize)
        use.addressUnit = layout.addressUnit;
    reading.hasSizes = use.firstWith(Role::Size).has_value();
    use.roles.resize(std::max(layout.allowsExtraFields ? width : std::min(width, use.roles.size()),
                              use.roles.size() - layout.optionalFields));
    reading.columns = use;

    std::optional<Reading> weighed = evidence.weighed(std::move(reading), basis);
    if (weighed)
        doubtImplausible(evidence, use, weighed->kind, weighed->fit);
    return weighed;
}

std::optional<Reading> preferredToTable(std::optional<Reading> reading)
{
    if (reading)
        reading->fit.support(reading->headerLines > 0,
                             (static_cast<int>(Fit::Basis::Signature) - static_cast<int>(reading->fit.basis()))
                                 / Fit::step);
    return reading;
}

void doubtColumnsPast(std::size_t known, const Evidence& evidence, Fit& fit)
{
    fit.doubt(evidence.rows().width() > known, fmt::format("it does not explain column {}", known + 1));
}

void doubtFewerRowsThan(std::size_t enough, const Evidence& evidence, Fit& fit)
{
    fit.doubt(evidence.rows().size() < enough, "there are too few rows to tell what their numbers mean");
}

bool isPlainNumberTable(const Evidence& evidence)
{
    return evidence.forced || (isBlank(evidence.wordSeparator()) && evidence.sample.lines().size() > 1);
}

} // namespace cachescope
