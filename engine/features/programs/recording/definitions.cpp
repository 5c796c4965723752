#include "engine/features/programs/recording/definitions.h"

#include "engine/core/text.h"
#include "engine/features/programs/recording/made_up_names.h"

#include <fmt/format.h>

#include <cxxabi.h>

#include <filesystem>

namespace cachescope {
namespace {

/// Demangles a symbol, and drops a version suffix such as the one in "stdout@GLIBC_2.2.5".
std::string readableSymbol(const std::string& versioned)
{
    const std::string symbol = versioned.substr(0, versioned.find('@'));
    const std::unique_ptr<char, void (*)(void*)> demangled(
        symbol.starts_with("_Z") ? abi::__cxa_demangle(symbol.c_str(), nullptr, nullptr, nullptr) : nullptr, std::free);
    return demangled ? printable(demangled.get()) : symbol;
}

} // namespace

void Definitions::startImage()
{
    const std::uint64_t base = std::uint64_t{m_images.size()} << addressBits;
    m_images.emplace_back().base = base;
    m_texts = {TextId()};
    m_places = {PlaceId()};
    m_slots = 0;
    m_threads = 0;
}

void Definitions::read(std::string_view payload)
{
    if (m_images.empty())
        refuseDamagedRecording();
    Image& image = m_images.back();
    for (NumberReader reader(payload); reader.hasMore();) {
        switch (reader.atMost(WireSource)) {
        case WireText:
            m_texts.push_back(intern(printable(reader.text())));
            break;
        case WirePlace:
            m_places.push_back(readPlace(reader));
            break;
        case WireVariable:
            image.variables.push_back(readVariable(reader));
            break;
        case WireStep:
            readStep(reader, image);
            break;
        case WireRun: {
            const std::uint64_t first = reader.atMost(image.steps.size());
            image.runs.emplace_back(first,
                                    reader.atMost(std::min<std::uint64_t>(image.steps.size() - first, WireLongestRun)));
            break;
        }
        default: {
            std::string& source = m_symbols.sources.textByPath[readText(reader)];
            source = reader.text();
        }
        }
    }
}

TextId Definitions::intern(const std::string& text)
{
    const auto [entry, isNew] = m_textIds.try_emplace(text);
    if (isNew)
        entry->second = m_symbols.add(text);
    return entry->second;
}

const std::string& Definitions::readText(NumberReader& reader) const
{
    return m_symbols[m_texts[reader.atMost(m_texts.size() - 1)]];
}

PlaceId Definitions::readPlaceNumber(NumberReader& reader) const
{
    return m_places[reader.atMost(m_places.size() - 1)];
}

PlaceId Definitions::readPlace(NumberReader& reader)
{
    std::string file = std::filesystem::path(readText(reader)).lexically_normal();
    const auto line = static_cast<std::uint32_t>(reader.atMost(UINT32_MAX));
    std::string function = readText(reader);
    const std::string object = fileNameOf(readText(reader));
    const std::uint64_t offset = reader.atMost();
    if (line == 0)
        file = offset == 0 ? object : fmt::format("{}{}{:#x}", object, object.empty() ? "" : "+", offset);
    if (function.empty())
        function = noSymbolName(object);
    const Place place{intern(file), line, intern(function.substr(0, function.find('@')))};
    const auto [entry, isNew] = m_placeIds.try_emplace(place);
    if (isNew)
        entry->second = m_symbols.add(place);
    return entry->second;
}

VariableId Definitions::readVariable(NumberReader& reader)
{
    const std::uint64_t kind = reader.atMost(WireMappedFile);
    std::string name = readText(reader);
    PlaceId place = readPlaceNumber(reader);
    if (kind == WireStack) {
        name = stackName;
        m_mostThreads = std::max(m_mostThreads, ++m_threads);
    } else if (kind == WireMappedFile) {
        name = noSymbolName(fileNameOf(name));
    } else if (kind == WireHeap) {
        const Place& at = m_symbols[place];
        name =
            heapName(at.line == 0 ? m_symbols[at.file] : fmt::format("{}:{}", fileNameOf(m_symbols[at.file]), at.line));
    }
    // One line that allocates is one variable, whichever functions it was inlined into. Its name lacks the folder.
    const std::string path = kind == WireHeap ? m_symbols[m_symbols[place].file] : "";
    const auto [entry, isNew] =
        m_variableIds.try_emplace({intern(name + path), kind == WireGlobal ? place : PlaceId()});
    if (isNew) {
        name = kind == WireGlobal ? nameOfGlobal(name, place) : name;
        entry->second = m_symbols.add(Variable{intern(name), kind == WireHeap ? place : PlaceId()});
    }
    return entry->second;
}

std::string Definitions::nameOfGlobal(const std::string& symbol, PlaceId place)
{
    // Static variables of different files may share a name. The first keeps it, and later ones get their file added.
    // The program's own come before those of its libraries.
    const std::string name = readableSymbol(symbol);
    const bool isTaken = isReservedName(name) || !m_variableNames.insert(name).second;
    return isTaken ? fmt::format("{} ({})", name, m_symbols[m_symbols[place].file]) : name;
}

void Definitions::readStep(NumberReader& reader, Image& image)
{
    Step step;
    step.ops = opsOfWire.at(reader.atMost(WireFetch));
    step.size = static_cast<std::uint32_t>(reader.atMost(Reference::largestSize));
    step.place = readPlaceNumber(reader);
    step.addressOrSlot = step.ops == Ops::Fetch ? image.base + reader.atMost() : m_slots++ % WireSlots;
    image.steps.push_back(step);
}

} // namespace cachescope
