#pragma once

#include "engine/features/programs/recording/frames.h"
#include "engine/features/programs/recording/layout.h"
#include "engine/features/programs/recording/symbols.h"

#include "engine/features/programs/recording/allowance.h"
#include <set>
#include <unordered_map>

namespace cachescope {

/// What a data step does to the call stack. The values are WireRole's.
enum class StepRole : std::uint8_t { None, Call, Return };

/// What a recording says only once about its program: names, and runs. A run is a sequence of instructions that always
/// execute together, and its steps are their fetches and data references.
class Definitions
{
public:
    /// Each program that is executed has an address space of its own, numbered in the bits above these.
    static constexpr unsigned addressBits = 48;

    struct Step
    {
        /// For a fetch, its address. For a data reference, the index of the decoder's slot that holds the step's
        /// previous address, since the recording has only the difference from that.
        std::uint64_t addressOrSlot = 0;
        PlaceId place{};
        std::uint32_t size = 0;
        Ops ops = Ops::None;
        StepRole role = StepRole::None;
        /// For a data step: its innermost line outside the system's folders, looking through inlined library code.
        PlaceId ownPlace{};
    };

    /// The definitions of one executed program. Each exec starts a new image.
    struct Image
    {
        std::uint64_t base = 0;
        std::vector<Step> steps;
        /// For each run, the index of its first step and its number of steps.
        std::vector<std::pair<std::uint32_t, std::uint32_t>> runs;
        /// Indexed by the recorder's variable numbers.
        std::vector<VariableId> variables{VariableId()};
    };

    /// Whether a frame with this header is for take().
    static bool isDefinition(const WireHeader& header);
    /// Throws BrokenStream if the frame is damaged, or defines more than the limit.
    void take(const PackedFrame& frame, FrameUnpacker& unpacker);

    const std::vector<Image>& images() const { return m_images; }
    const Symbols& symbols() const { return m_symbols; }
    /// The number of threads in the image that had the most.
    std::uint64_t threads() const { return m_mostThreads; }
    /// Whether steps have their roles and own places, and threads their turns. Older recordings lack those.
    bool hasCallsAndThreads() const { return m_hasStepFacts; }
    /// The structure that a variable is an array of, or null.
    const Layout* layoutOf(VariableId variable) const;

private:
    using Rewrite = std::string (*)(const std::string&);

    void startImage();
    void readDefinitions(NumberReader reader, Image& image);
    void spend(Bytes memory);
    /// Work on a text counts as memory too, since a long text can be referred to many times in a few bytes.
    std::string_view spendOn(std::string_view text);
    TextId intern(const std::string& text);
    /// What `rewrite` makes of a text. It is worked out once, since thousands of places may share the text.
    TextId rewritten(TextId text, Rewrite rewrite);
    TextId readTextNumber(NumberReader& reader) const;
    const std::string& readText(NumberReader& reader) const;
    PlaceId readPlaceNumber(NumberReader& reader) const;
    PlaceId readPlace(NumberReader& reader);
    VariableId readVariable(NumberReader& reader);
    std::string nameOfGlobal(const std::string& symbol, PlaceId place);
    void readStep(NumberReader& reader, Image& image);
    void readStepFacts(NumberReader reader, Image& image);
    void readLayout(NumberReader reader, const Image& image);

    Symbols m_symbols;
    std::vector<Image> m_images;
    std::unordered_map<std::string, TextId> m_textIds{{"", TextId()}};
    std::map<Place, PlaceId> m_placeIds;
    std::map<std::pair<TextId, PlaceId>, VariableId> m_variableIds;
    std::set<std::string> m_variableNames;
    std::map<std::pair<TextId, Rewrite>, TextId> m_rewritten;
    std::map<VariableId, Layout> m_layouts;
    std::uint64_t m_mostThreads = 0;
    bool m_hasStepFacts = false;
    Allowance m_allowance{Bytes(16U << 20U), 1024};
    Bytes m_spent;

    // These describe the latest image only. The vectors are indexed by the recorder's numbers.
    std::vector<TextId> m_texts;
    std::vector<PlaceId> m_places;
    std::uint32_t m_slots = 0;
    std::uint64_t m_threads = 0;
    /// The steps up to and including the last that has had its facts.
    std::size_t m_describedSteps = 0;
};

} // namespace cachescope
