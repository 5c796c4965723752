#include "engine/features/programs/diagnosis_json.h"

#include "engine/core/text.h"

#include <nlohmann/json.hpp>

namespace cachescope {
namespace {

/// Far more findings, notes or library lines than are ever written.
constexpr std::size_t longestList = 64;

template <typename T>
Json valueOrNull(const std::optional<T>& value)
{
    return value ? Json(*value) : Json();
}

std::string sentenceFrom(const Json& json)
{
    return printable(json.get<std::string>());
}

double amountFrom(const Json& json, double highest)
{
    const double amount = json.get<double>();
    if (!(amount >= 0 && amount <= highest))
        throw InputError("a finding's figure is out of range");
    return amount;
}

std::optional<double> shareFrom(const Json& json)
{
    // A sum of rounded costs may pass the whole by a little.
    return json.is_null() ? std::nullopt : std::optional(amountFrom(json, 1.001));
}

const Json& listFrom(const Json& json, std::size_t longest = longestList)
{
    if (!json.is_array() || json.size() > longest)
        throw InputError("a list in the findings is out of range");
    return json;
}

Json lineToJson(const CostlyLine& costly)
{
    const auto& [observation, cure, outlook, strip] = costly.prescription;
    Json libraryLines = Json::array();
    for (const LibraryLine& line : costly.libraryLines)
        libraryLines.push_back(Json::array({line.function, line.location, line.misses}));
    Json parts = Json::array();
    for (const ByteStrip::Part& part : strip.parts)
        parts.push_back(Json::array({part.size.count(), wordAmong(part.use, ByteStrip::useNames), part.field}));
    return {{"cause", wordAmong(costly.cause, costCauseNames)},
            {"file", costly.file},
            {"line", costly.line},
            {"location", costly.location},
            {"function", costly.function},
            {"variable", costly.variable},
            {"cost_share", costly.costShare},
            {"line_use", valueOrNull(costly.lineUse)},
            {"stride", valueOrNull(costly.stride)},
            {"prefetched", valueOrNull(costly.prefetched)},
            {"counts", toJson(costly.counts)},
            {"library_lines", libraryLines},
            {"observation", observation},
            {"cure", cure},
            {"outlook", outlook},
            {"strip_title", strip.title},
            {"strip", parts}};
}

Prescription prescriptionFrom(const Json& json)
{
    ByteStrip strip{sentenceFrom(json.at("strip_title")), {}};
    for (const Json& part : listFrom(json.at("strip"), ByteStrip::mostParts)) {
        const Bytes size(countFrom(part.at(0)));
        if (size == Bytes() || size > Layout::largestSize)
            throw InputError("a part of a structure is out of range");
        strip.parts.push_back(
            {size, static_cast<ByteStrip::Use>(choiceFrom(part.at(1), ByteStrip::useNames)), sentenceFrom(part.at(2))});
    }
    return {sentenceFrom(json.at("observation")), sentenceFrom(json.at("cure")), sentenceFrom(json.at("outlook")),
            strip};
}

CostlyLine costlyLineFrom(const Json& json)
{
    CostlyLine costly;
    costly.cause = static_cast<CostCause>(choiceFrom(json.at("cause"), costCauseNames));
    costly.file = sentenceFrom(json.at("file"));
    costly.line = static_cast<std::uint32_t>(countFrom(json.at("line")));
    costly.location = sentenceFrom(json.at("location"));
    costly.function = sentenceFrom(json.at("function"));
    costly.variable = sentenceFrom(json.at("variable"));
    costly.costShare = shareFrom(json.at("cost_share")).value_or(0);
    costly.lineUse = shareFrom(json.at("line_use"));
    if (json.at("stride").is_number_integer())
        costly.stride = json["stride"].get<std::int64_t>();
    costly.prefetched = shareFrom(json.at("prefetched"));
    costly.counts = missCountsFrom(json.at("counts"));
    for (const Json& line : listFrom(json.at("library_lines")))
        costly.libraryLines.push_back({sentenceFrom(line.at(0)), sentenceFrom(line.at(1)), countFrom(line.at(2))});
    costly.prescription = prescriptionFrom(json);
    return costly;
}

} // namespace

Json toJson(const MissCounts& counts)
{
    return Json::array({counts.references, counts.compulsory, counts.capacity, counts.conflict});
}

MissCounts missCountsFrom(const Json& json)
{
    const MissCounts counts{countFrom(json.at(0)), countFrom(json.at(1)), countFrom(json.at(2)), countFrom(json.at(3))};
    if (std::max({counts.references, counts.compulsory, counts.capacity, counts.conflict}) >= 1ULL << 60U
        || counts.misses() > counts.references)
        throw InputError("a level has more misses than references");
    return counts;
}

Json toJson(const Diagnosis& diagnosis)
{
    Json lines = Json::array();
    for (const CostlyLine& costly : diagnosis.lines)
        lines.push_back(lineToJson(costly));
    return {{"findings", lines},
            {"why_none", diagnosis.whyNoLines},
            {"notes", diagnosis.notes},
            {"lost_nanoseconds", diagnosis.cost.count()},
            {"computing_nanoseconds", diagnosis.computing.count()}};
}

Diagnosis diagnosisFrom(const Json& json)
{
    constexpr double longestTime = 1e21;
    Diagnosis diagnosis{{},
                        sentenceFrom(json.at("why_none")),
                        {},
                        Nanoseconds(amountFrom(json.at("lost_nanoseconds"), longestTime)),
                        Nanoseconds(amountFrom(json.at("computing_nanoseconds"), longestTime))};
    for (const Json& line : listFrom(json.at("findings")))
        diagnosis.lines.push_back(costlyLineFrom(line));
    for (const Json& note : listFrom(json.at("notes")))
        diagnosis.notes.push_back(sentenceFrom(note));
    return diagnosis;
}

} // namespace cachescope
