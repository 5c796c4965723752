#include "engine/features/programs/source_text.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/features/programs/processor/paths.h"

#include <fmt/format.h>

#include <sys/stat.h>

#include <filesystem>
#include <fstream>

namespace cachescope {
namespace {

constexpr std::int64_t largestSource = 16 << 20;
constexpr std::size_t longestShownLine = 400;
constexpr std::size_t mostShownLines = 200'000;
constexpr std::size_t tabWidth = 4;

SourceText sourceOf(std::string_view content, std::string remark = {})
{
    SourceText text{{}, 0, std::move(remark)};
    while (!content.empty() && text.lines.size() < mostShownLines) {
        const std::string_view raw = content.substr(0, content.find('\n'));
        content.remove_prefix(std::min(content.size(), raw.size() + 1));
        std::string line;
        for (const char character : raw.substr(0, longestShownLine)) {
            if (character == '\t')
                line.append(tabWidth - line.size() % tabWidth, ' ');
            else if (character != '\r')
                line += character;
        }
        text.longestLine = std::max(text.longestLine, text.lines.emplace_back(printable(line)).size());
    }
    if (!content.empty())
        text.remark += fmt::format("{}only the first {} lines are shown", text.remark.empty() ? "" : "; ",
                                   groupedDigits(mostShownLines));
    return text;
}

} // namespace

SourceText readSource(const std::string& file, const Sources& sources, const std::string& tracePath, std::size_t parts)
{
    if (const auto own = sources.textByPath.find(file); own != sources.textByPath.end())
        return sourceOf(own->second);
    // A relative path starts from the unknown folder in which the code was built, so it is not tried.
    const std::string compiled = file.starts_with('/') ? file : "";
    const std::string beside =
        tracePath.empty() ? "" : std::filesystem::path(tracePath).replace_filename(lastParts(file, parts)).string();
    for (const std::string& path : {compiled, beside}) {
        // Only regular files are read, since a device or a pipe might never end.
        struct stat status = {};
        if (::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode) || status.st_size > largestSource)
            continue;
        std::string content(static_cast<std::size_t>(status.st_size), '\0');
        if (content.empty() || !std::ifstream(path, std::ios::binary).read(content.data(), status.st_size))
            continue;
        if (path != compiled)
            return sourceOf(content, "this file lies beside the trace, and may not be the one that was compiled");
        const bool isNewer = sources.recordedAt && status.st_mtime > sources.recordedAt->time_since_epoch().count();
        return sourceOf(content, isNewer ? "the file has changed since the recording, so lines may have moved" : "");
    }
    return {
        {}, 0, fmt::format("the file {} was not found{}", file, beside.empty() ? "" : ", nor one beside the trace")};
}

} // namespace cachescope
