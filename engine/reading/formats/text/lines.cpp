#include "engine/reading/formats/text/lines.h"

namespace cachescope {

void addKey(std::string_view word, Record record, RecordBatch& batch)
{
    if (const auto number = parseNumber(word)) {
        record.key = *number;
        return batch.add(record);
    }
    // Numbers past 64 bits are kept as text, in one spelling for each base.
    const bool hex = hasHexPrefix(word);
    std::string_view digits = word.substr(hex ? 2 : 0);
    if (digits.find_first_not_of(hex ? "0123456789abcdefABCDEF" : "0123456789") != std::string_view::npos)
        return batch.addText(word, record);
    digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
    batch.addText((hex ? "0x" : "") + lowerCased(digits), record);
}

} // namespace cachescope
