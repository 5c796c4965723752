#include "engine/reading/trace/import_preview.h"

#include "engine/core/text.h"
#include "engine/reading/formats/columns/table_shape.h"
#include "engine/reading/formats/text/tokenizer.h"
#include "engine/reading/trace/trace.h"
#include "engine/reading/trace/trace_reader.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cachescope {
namespace {

constexpr std::size_t rowsShown = 40;
constexpr std::size_t columnsShown = 200;
constexpr std::size_t longestCell = 120;

void showBytes(const Sample& sample, ImportPreview& preview)
{
    constexpr std::size_t width = 24;
    for (std::size_t at = 0; at < std::min(sample.bytes().size(), rowsShown * width); at += width) {
        const std::string_view row = sample.bytes().substr(at, width);
        const std::vector<unsigned char> bytes(row.begin(), row.end());
        preview.rows.push_back({fmt::format("{:02x}", fmt::join(bytes, " "))});
    }
}

void showRows(const Sample& sample, const ReadOptions& options, char separator, ImportPreview& preview)
{
    const TableShape shape = shapeOf(sample, options, separator);
    preview.columns = {separator, shape.names, std::vector<Role>(std::min(shape.width, columnsShown), Role::Ignored)};
    preview.rows.assign(std::min(shape.rows.size(), rowsShown), {});
    for (std::size_t row = 0; row < preview.rows.size(); ++row) {
        for (std::size_t column = 0; column < preview.columns.roles.size(); ++column)
            preview.rows[row].push_back(printable(shape.rows.cell(row, column).substr(0, longestCell)));
    }
}

void showRoles(const ColumnUse& use, ImportPreview& preview)
{
    std::vector<Role>& roles = preview.columns.roles;
    std::copy_n(use.roles.begin(), std::min(use.roles.size(), roles.size()), roles.begin());
    if (preview.columns.names.empty())
        preview.columns.names = use.names;
    preview.columns.addressUnit = use.addressUnit;
    preview.columns.sizeUnit = use.sizeUnit;
    preview.usesColumns = true;
}

/// A followed file would never end.
TraceSource finite(const TraceSource& source)
{
    return source.path.empty() ? source : TraceSource::file(source.path);
}

void showAccesses(const TraceSource& source, ReadOptions options, const std::stop_token& stop, ImportPreview& preview)
{
    options.skip = options.warmup = Records(0);
    options.limit = Records(rowsShown);
    options.sampleRate = 1;
    options.strict = false;
    // A log of commands may start with nothing but writes, which would leave no accesses to show.
    options.playback.reset();
    TraceReader reader(source, options, stop);
    const auto trace = Trace::load(reader);
    preview.info = trace->info();
    trace->replay({0, 4 * rowsShown}, 0, stop, [&](const AccessBatch& batch) {
        for (std::size_t i = 0; i < batch.ids.size(); ++i)
            preview.accesses.push_back({batch.records[i], trace->names()[batch.ids[i]].substr(0, longestCell),
                                        batch.sizes.empty() ? std::nullopt : std::optional(Bytes(batch.sizes[i]))});
    });
}

} // namespace

ImportPreview previewImport(const TraceSource& source, const ReadOptions& options, const std::stop_token& stop)
{
    ImportPreview preview;
    if (!source.canReopen) {
        preview.problem = "A pipe cannot be previewed, since that would use up its data.";
        return preview;
    }
    try {
        namingSource(source, [&] {
            DecodedSource decoded(finite(source), options, RunMode::Batch, stop);
            const Sample sample = decoded.nextSample();
            if (sample.isText())
                showRows(sample, options, options.separator.value_or(guessSeparator(sample)), preview);
            else
                showBytes(sample, preview);
            const Detection detection = detect(decoded, options);
            if (const auto& use = detection.reading.columns) {
                showRows(sample, options, use->separator, preview);
                showRoles(*use, preview);
            }
            if (detection.guess) {
                preview.guess = detection.guess->warning;
                preview.choices = detection.guess->choices;
            }
        });
        showAccesses(finite(source), preview.choices.empty() ? options : preview.choices.front().appliedTo(options),
                     stop, preview);
    } catch (const UnsettledInput& error) {
        preview.problem = error.what();
        preview.choices = error.choices();
    } catch (const std::runtime_error& error) {
        preview.problem = error.what();
    }
    return preview;
}

std::vector<Choice> memberChoicesOf(const TraceSource& source, const std::stop_token& stop)
{
    try {
        return source.canReopen ? choicesAmong(DecodedSource::membersOf(finite(source), stop)) : std::vector<Choice>();
    } catch (const InputError&) {
        return {}; // The preview says what is wrong.
    }
}

ReadOptions ImportPreview::withRole(ReadOptions options, std::size_t column, Role role)
{
    const auto columnsLike = [this](Role like) {
        std::vector<std::size_t> found;
        for (std::size_t at = 0; at < columns.roles.size(); ++at) {
            if (roleName(columns.roles[at]) == roleName(like))
                found.push_back(at);
        }
        return found;
    };
    const bool hadTtl = columns.firstWith(Role::Ttl).has_value();
    if (role == Role::Size || role == Role::Time || role == Role::Op || role == Role::Ttl) {
        for (const std::size_t former : columnsLike(role))
            columns.roles[former] = Role::Ignored;
    }
    columns.roles.at(column) = role;

    const auto choice = [&](Role like) { return columns.choiceOf(columnsLike(like)); };
    options.format = "table";
    options.separator = columns.separator;
    options.columns = {choice(Role::Key), choice(Role::Size), choice(Role::Time), choice(Role::Op),
                       choice(Role::Volume)};
    // Left open, a column is found by its name, as before.
    if (role == Role::Ttl || hadTtl)
        options.columns.ttl = choice(Role::Ttl);
    // What the format or the names implied must now be said. Several key columns make no address.
    const bool isAddress = columnsLike(Role::Key).size() == 1 && columns.addressUnit;
    options.addressUnit = isAddress ? columns.addressUnit : std::nullopt;
    options.blockSize = isAddress ? info.blockSize : std::nullopt;
    options.sizeUnit = columns.sizeUnit != Bytes(1) && !columnsLike(Role::Size).empty()
                           ? std::optional(columns.sizeUnit)
                           : std::nullopt;
    return options;
}

} // namespace cachescope
