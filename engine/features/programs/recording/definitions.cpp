#include "engine/features/programs/recording/definitions.h"

#include "engine/core/text.h"
#include "engine/features/programs/recording/demangling.h"
#include "engine/features/programs/recording/made_up_names.h"

#include <fmt/format.h>

#include <filesystem>

namespace cachescope {
namespace {

constexpr std::size_t mostImages = std::size_t{1} << (64 - Definitions::addressBits);
/// What the tables and a replay take for a name beside its text, for a number that refers to one, and for a step.
constexpr Bytes memoryForName{192};
constexpr Bytes memoryForNumber{16};
constexpr Bytes memoryForStep{48};

std::string normalPath(const std::string& path)
{
    return std::filesystem::path(path).lexically_normal();
}

/// Drops a suffix such as the one in "stdout@GLIBC_2.2.5".
std::string withoutVersion(const std::string& symbol)
{
    return symbol.substr(0, symbol.find('@'));
}

std::string functionWithNoSymbol(const std::string& object)
{
    return withoutVersion(noSymbolName(fileNameOf(object)));
}

[[noreturn]] void refuseTooManyDefinitions()
{
    throw BrokenStream("the recording defines far more code and names than a program of its size can have, and only "
                       "the part before that was read");
}

} // namespace

bool Definitions::isDefinition(const WireHeader& header)
{
    return header.kind == WireImage || header.kind == WireDefinitions || header.kind == WireStartTime
           || header.kind == WireStepFacts || header.kind == WireLayout;
}

void Definitions::take(const PackedFrame& frame, FrameUnpacker& unpacker)
{
    m_allowance.growFor(Bytes(frame.packed.size()));
    if (frame.header.kind == WireImage)
        return startImage();
    NumberReader reader(unpacker.unpack(frame));
    if (frame.header.kind == WireStartTime)
        m_symbols.sources.recordedAt = std::chrono::sys_seconds(std::chrono::seconds(reader.atMost(UINT64_MAX >> 31U)));
    else if (m_images.empty())
        refuseDamagedRecording();
    else if (frame.header.kind == WireDefinitions)
        readDefinitions(reader, m_images.back());
    else if (frame.header.kind == WireStepFacts)
        readStepFacts(reader, m_images.back());
    else
        readLayout(reader, m_images.back());
}

const Layout* Definitions::layoutOf(VariableId variable) const
{
    const auto found = m_layouts.find(variable);
    return found == m_layouts.end() || found->second.size == Bytes() ? nullptr : &found->second;
}

void Definitions::spend(Bytes memory)
{
    m_spent = Bytes(m_spent.count() + memory.count());
    if (!m_allowance.covers(m_spent))
        refuseTooManyDefinitions();
}

void Definitions::startImage()
{
    if (m_images.size() == mostImages)
        refuseTooManyDefinitions();
    const std::uint64_t base = std::uint64_t{m_images.size()} << addressBits;
    m_images.emplace_back().base = base;
    m_texts = {TextId()};
    m_places = {PlaceId()};
    m_slots = 0;
    m_threads = 0;
    m_describedSteps = 0;
}

void Definitions::readDefinitions(NumberReader reader, Image& image)
{
    while (reader.hasMore()) {
        spend(memoryForNumber);
        switch (reader.atMost(WireSource)) {
        case WireText:
            m_texts.push_back(intern(printable(spendOn(reader.text()))));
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
            const std::uint64_t steps =
                reader.atMost(std::min<std::uint64_t>(image.steps.size() - first, WireLongestRun));
            spend(Bytes(steps * memoryForStep.count()));
            image.runs.emplace_back(first, steps);
            break;
        }
        default: {
            std::string& source = m_symbols.sources.textByPath[std::string(spendOn(readText(reader)))];
            source = spendOn(reader.text());
        }
        }
    }
}

std::string_view Definitions::spendOn(std::string_view text)
{
    spend(Bytes(text.size()));
    return text;
}

TextId Definitions::intern(const std::string& text)
{
    const auto [entry, isNew] = m_textIds.try_emplace(text);
    if (isNew) {
        entry->second = m_symbols.add(text);
        spend(Bytes(memoryForName.count() + 2 * text.size()));
    }
    return entry->second;
}

TextId Definitions::readTextNumber(NumberReader& reader) const
{
    return m_texts[reader.atMost(m_texts.size() - 1)];
}

const std::string& Definitions::readText(NumberReader& reader) const
{
    return m_symbols[readTextNumber(reader)];
}

TextId Definitions::rewritten(TextId text, Rewrite rewrite)
{
    const auto found = m_rewritten.find({text, rewrite});
    return found != m_rewritten.end()
               ? found->second
               : m_rewritten[{text, rewrite}] = intern(rewrite(std::string(spendOn(m_symbols[text]))));
}

PlaceId Definitions::readPlaceNumber(NumberReader& reader) const
{
    return m_places[reader.atMost(m_places.size() - 1)];
}

PlaceId Definitions::readPlace(NumberReader& reader)
{
    Place place;
    place.file = rewritten(readTextNumber(reader), normalPath);
    place.line = static_cast<std::uint32_t>(reader.atMost(UINT32_MAX));
    const TextId function = readTextNumber(reader);
    const TextId object = readTextNumber(reader);
    const std::uint64_t offset = reader.atMost();
    place.function =
        function == TextId() ? rewritten(object, functionWithNoSymbol) : rewritten(function, withoutVersion);
    if (place.line == 0) {
        const std::string name = fileNameOf(spendOn(m_symbols[object]));
        place.file = intern(offset == 0 ? name : fmt::format("{}{}{:#x}", name, name.empty() ? "" : "+", offset));
    }
    const auto [entry, isNew] = m_placeIds.try_emplace(place);
    if (isNew) {
        entry->second = m_symbols.add(place);
        spend(memoryForName);
    }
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
    spend(Bytes(name.size() + path.size()));
    const auto [entry, isNew] =
        m_variableIds.try_emplace({intern(name + path), kind == WireGlobal ? place : PlaceId()});
    if (isNew) {
        name = kind == WireGlobal ? nameOfGlobal(name, place) : name;
        entry->second = m_symbols.add(Variable{intern(name), kind == WireHeap ? place : PlaceId()});
        spend(Bytes(memoryForName.count() + name.size()));
    }
    return entry->second;
}

std::string Definitions::nameOfGlobal(const std::string& symbol, PlaceId place)
{
    // Static variables of different files may share a name. The first keeps it, and later ones get their file added.
    // The program's own come before those of its libraries.
    const std::string name = demangled(withoutVersion(symbol));
    const bool isTaken = isReservedName(name) || !m_variableNames.insert(name).second;
    return isTaken ? fmt::format("{} ({})", name, m_symbols[m_symbols[place].file]) : name;
}

void Definitions::readStep(NumberReader& reader, Image& image)
{
    spend(Bytes(sizeof(Step)));
    Step step;
    step.ops = opsOfWire.at(reader.atMost(WireFetch));
    step.size = static_cast<std::uint32_t>(reader.atMost(Reference::largestSize));
    step.place = readPlaceNumber(reader);
    step.addressOrSlot = step.ops == Ops::Fetch ? image.base + reader.atMost() : m_slots++ % WireSlots;
    image.steps.push_back(step);
}

void Definitions::readStepFacts(NumberReader reader, Image& image)
{
    m_hasStepFacts = true;
    while (reader.hasMore()) {
        const std::uint64_t advance = reader.atMost(image.steps.size() - m_describedSteps);
        if (advance == 0)
            refuseDamagedRecording();
        m_describedSteps += advance;
        Step& step = image.steps[m_describedSteps - 1];
        step.role = static_cast<StepRole>(reader.atMost(WireReturn));
        step.ownPlace = readPlaceNumber(reader);
    }
}

void Definitions::readLayout(NumberReader reader, const Image& image)
{
    const VariableId variable = image.variables[reader.atMost(image.variables.size() - 1)];
    const Layout layout = Layout::read(reader);
    spend(Bytes(memoryForName.count() + spendOn(layout.name).size()));
    for (const Layout::Field& field : layout.fields)
        spend(Bytes(sizeof field + field.name.size()));
    // All that one line allocates is one variable. If the line allocates two types, neither may name its fields.
    if (Layout& known = m_layouts.try_emplace(variable, layout).first->second; known != layout)
        known = {};
}

} // namespace cachescope
