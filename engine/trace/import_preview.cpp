#include "engine/trace/import_preview.h"

#include "engine/core/text.h"
#include "engine/formats/table_shape.h"
#include "engine/formats/tokenizer.h"
#include "engine/trace/trace.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

constexpr std::size_t rowsShown = 40;
constexpr std::size_t columnsShown = 40;
constexpr std::size_t longestCell = 120;

void showRows(const Sample& sample, const ReadOptions& options, ImportPreview& preview)
{
    if (!sample.isText()) {
        constexpr std::size_t width = 24;
        for (std::size_t at = 0; at < std::min(sample.bytes().size(), rowsShown * width); at += width) {
            const std::string_view row = sample.bytes().substr(at, width);
            const std::vector<unsigned char> bytes(row.begin(), row.end());
            preview.rows.push_back({fmt::format("{:02x}", fmt::join(bytes, " "))});
        }
        return;
    }
    preview.separator = options.separator ? *options.separator : guessSeparator(sample);
    for (const std::string& name : shapeOf(sample, options, preview.separator).names)
        preview.columnNames.push_back(printable(name));
    Tokenizer fields(preview.separator);
    for (std::size_t i = 0; i < std::min(sample.lines().size(), rowsShown); ++i) {
        fields.split(sample.lines()[i].text);
        std::vector<std::string>& row = preview.rows.emplace_back();
        for (std::size_t column = 0; column < std::min(fields.size(), columnsShown); ++column)
            row.push_back(printable(fields[column].substr(0, longestCell)));
    }
}

void showAccesses(const TraceSource& source, ReadOptions options, const std::stop_token& stop, ImportPreview& preview)
{
    options.skip = options.warmup = Records(0);
    options.limit = Records(rowsShown);
    options.sampleRate = 1;
    options.strict = false;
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
    // A followed file would never end.
    const TraceSource finite = source.path.empty() ? source : TraceSource::file(source.path);
    try {
        namingSource(finite, [&] {
            DecodedSource decoded(finite, options, RunMode::Batch, stop);
            const Sample sample = decoded.nextSample();
            showRows(sample, options, preview);
            preview.roles = detect(decoded, options).reading.columns;
        });
        showAccesses(finite, options, stop, preview);
    } catch (const std::runtime_error& error) {
        preview.problem = error.what();
    }
    return preview;
}

} // namespace cachescope
