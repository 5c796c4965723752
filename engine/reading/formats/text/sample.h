#pragma once

#include "engine/reading/records/reading.h"

namespace cachescope {

/// The start of a file, from which its format is decided.
class Sample
{
public:
    static constexpr std::size_t length = 1U << 16U;
    /// A title or a header is looked for among this many lines.
    static constexpr std::size_t headerDepth = 20;

    struct Line
    {
        /// Without the line end and outer blanks.
        std::string_view text;
        /// From 1.
        std::uint64_t number = 0;
        /// Where the next line starts.
        std::size_t end = 0;
        /// With its outer blanks.
        std::string_view whole;
    };

    struct Score
    {
        std::size_t records = 0;
        std::size_t damaged = 0;
        /// Lines with a fault that lost no record.
        std::size_t flaws = 0;

        /// The share of the entries that were read without a fault.
        double goodShare() const
        {
            return static_cast<double>(records - std::min(records, flaws))
                   / static_cast<double>(std::max<std::size_t>(records + damaged, 1));
        }
        bool isMostlyGood() const { return goodShare() > 0.5; }
    };

    Sample(std::string_view bytes, bool isWholeFile);

    std::string_view bytes() const { return m_bytes; }
    bool isWholeFile() const { return m_isWholeFile; }
    bool isText() const { return m_isText; }
    /// The whole lines that are neither empty nor comments.
    const std::vector<Line>& lines() const { return m_lines; }
    /// The comments above the first line.
    const std::vector<Line>& leadingComments() const { return m_leadingComments; }

    /// Parses the sample as `reading` would.
    void parse(const Reading& reading, RecordBatch& batch) const;
    Score score(const Reading& reading) const;
    /// A quick test on a few lines, which rules out most formats without parsing the whole sample.
    bool isPlainlyNot(const Reading& reading) const;

private:
    static Score scoreOf(const RecordBatch& batch);

    std::string_view m_bytes;
    bool m_isWholeFile;
    bool m_isText;
    std::size_t m_wholeLinesLength = 0;
    std::vector<Line> m_lines;
    std::vector<Line> m_leadingComments;
};

/// Makes `line`, and all above it, the header.
inline void skipThrough(const Sample::Line& line, Reading& reading)
{
    reading.headerBytes = line.end;
    reading.headerLines = line.number;
}

} // namespace cachescope
