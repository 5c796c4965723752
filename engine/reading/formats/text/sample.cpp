#include "engine/reading/formats/text/sample.h"

#include "engine/reading/formats/text/lines.h"
#include "engine/reading/input/encoding.h"

namespace cachescope {

Sample::Sample(std::string_view bytes, bool isWholeFile)
    : m_bytes(bytes)
    , m_isWholeFile(isWholeFile)
    , m_isText(looksLikeText(bytes))
{
    std::uint64_t number = 0;
    for (std::size_t start = 0; start < bytes.size(); start = m_wholeLinesLength) {
        const auto isLineEnd = [](char c) { return c == '\r' || c == '\n'; };
        const auto stop =
            static_cast<std::size_t>(std::find_if(bytes.begin() + start, bytes.end(), isLineEnd) - bytes.begin());
        // A last line that may be cut off is left out, unless it is so long that its start is evidence enough.
        const bool mayGoOn = !isWholeFile && (stop == bytes.size() || bytes.substr(stop) == "\r");
        if (mayGoOn && stop - start < length / 4)
            break;
        m_wholeLinesLength = std::min(stop + (bytes.substr(stop, 2) == "\r\n" ? 2 : 1), bytes.size());
        const std::string_view whole = bytes.substr(start, stop - start);
        const Line line{trimmed(whole), ++number, m_wholeLinesLength, whole};
        if (!isFiller(line.text))
            m_lines.push_back(line);
        else if (m_lines.empty() && line.text.starts_with('#'))
            m_leadingComments.push_back(line);
    }
}

void Sample::parse(const Reading& reading, RecordBatch& batch) const
{
    const bool binary = reading.framing.kind == Framing::Kind::Binary;
    std::string_view body = binary ? m_bytes : m_bytes.substr(0, m_wholeLinesLength);
    body.remove_prefix(std::min(reading.headerBytes, body.size()));
    if (binary)
        body.remove_suffix(body.size() % reading.framing.recordSize);
    Chunk chunk(body);
    if (!binary)
        chunk.normalizeText();
    reading.parse(chunk, batch);
}

bool Sample::isPlainlyNot(const Reading& reading) const
{
    constexpr std::size_t linesInAGlance = 12;
    if (m_lines.size() < 20 * linesInAGlance)
        return false;
    // Three places are tried. A damaged stretch that covered all three would cover most of the sample.
    for (const std::size_t sixths : {1, 3, 5}) {
        const std::size_t first = m_lines.size() * sixths / 6;
        Chunk glance(m_bytes.substr(m_lines[first].end, m_lines[first + linesInAGlance].end - m_lines[first].end));
        glance.normalizeText();
        RecordBatch batch;
        reading.parse(glance, batch);
        if (const Score score = scoreOf(batch); score.records > 0 || score.damaged == 0)
            return false;
    }
    return true;
}

Sample::Score Sample::score(const Reading& reading) const
{
    RecordBatch batch;
    parse(reading, batch);
    return scoreOf(batch);
}

Sample::Score Sample::scoreOf(const RecordBatch& batch)
{
    Score score;
    std::uint64_t lastFlawedLine = UINT64_MAX;
    for (const Record& record : batch) {
        const Fault fault = record.kind == Record::Kind::Damaged ? static_cast<Fault>(record.size) : Fault::None;
        // A record over a limit is still evidence of its format.
        if (fault == Fault::None || fault >= Fault::KeyTooLong)
            ++score.records;
        else if (losesRecord(fault))
            ++score.damaged;
        else if (std::exchange(lastFlawedLine, record.key) != record.key)
            ++score.flaws;
    }
    return score;
}

} // namespace cachescope
