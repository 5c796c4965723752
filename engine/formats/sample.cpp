#include "engine/formats/sample.h"

#include "engine/formats/lines.h"
#include "engine/input/encoding.h"

namespace cachescope {

Sample::Sample(std::string_view bytes, bool isWholeFile)
    : m_bytes(bytes)
    , m_isWholeFile(isWholeFile)
    , m_isText(looksLikeText(bytes))
{
    std::uint64_t number = 0;
    for (std::size_t start = 0; start < bytes.size(); start = m_wholeLinesLength) {
        const std::size_t stop = std::min(bytes.find_first_of("\r\n", start), bytes.size());
        // A last line that may go on is left out, unless it is so long that its start is evidence enough.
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

Sample::Score Sample::score(const Reading& reading) const
{
    RecordBatch batch;
    parse(reading, batch);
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
