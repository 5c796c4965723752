#include "engine/features/programs/recording/function_files.h"

#include "engine/core/text.h"
#include "engine/features/programs/recording/definitions.h"
#include "engine/features/programs/recording/made_up_names.h"

#include <algorithm>

namespace cachescope {
namespace {

/// Whether the file is one that is compiled, rather than included.
bool isCompiledFile(const std::string& path)
{
    const std::string name = fileNameOf(path);
    const std::size_t dot = name.rfind('.');
    return dot != std::string::npos
           && !isOneOf(lowerCased(std::string_view(name).substr(dot + 1)), "h hh hpp hxx h++ inl inc ipp tcc tpp def");
}

class FunctionFinder
{
public:
    FunctionFinder(const Definitions::Image& image, const Symbols& symbols)
        : m_image(image)
        , m_symbols(symbols)
        , m_files(image.steps.size())
    {
    }

    std::vector<TextId> filesByStep()
    {
        // A function's code is one range of addresses, so another name in between means another function.
        const std::vector<Instruction> instructions = instructionsByAddress();
        for (auto first = instructions.begin(); first != instructions.end();) {
            const auto end = std::find_if(first, instructions.end(), [&](const Instruction& next) {
                return placeOf(next.step).function != placeOf(first->step).function;
            });
            if (!isPlaceholder(m_symbols[placeOf(first->step).function]))
                splitIntoFunctions({first, end});
            first = end;
        }
        // A data reference follows the fetch of its instruction.
        for (std::size_t step = 1; step < m_files.size(); ++step) {
            if (m_image.steps[step].ops != Ops::Fetch && placeOf(step).function == placeOf(step - 1).function)
                m_files[step] = m_files[step - 1];
        }
        return std::move(m_files);
    }

private:
    struct Instruction
    {
        std::uint64_t address = 0;
        std::size_t step = 0;
        /// The highest address in a function of this name that one run reaches from here, or comes here from.
        std::uint64_t reach = 0;
    };

    const Place& placeOf(std::size_t step) const { return m_symbols[m_image.steps[step].place]; }

    bool isInCompiledFile(const Instruction& instruction) const
    {
        return placeOf(instruction.step).line > 0 && isCompiledFile(m_symbols[placeOf(instruction.step).file]);
    }

    std::vector<Instruction> instructionsByAddress() const
    {
        std::vector<Instruction> all;
        for (const auto& [first, count] : m_image.runs) {
            const std::size_t before = all.size();
            for (std::size_t step = first; step < first + count; ++step) {
                if (m_image.steps[step].ops != Ops::Fetch)
                    continue;
                Instruction next{m_image.steps[step].addressOrSlot, step};
                if (all.size() > before && placeOf(all.back().step).function == placeOf(step).function) {
                    Instruction& lower = all.back().address < next.address ? all.back() : next;
                    lower.reach = std::max({lower.reach, all.back().address, next.address});
                }
                all.push_back(next);
            }
        }
        std::sort(all.begin(), all.end(), [](const Instruction& one, const Instruction& other) {
            return std::tie(one.address, one.step) < std::tie(other.address, other.step);
        });
        return all;
    }

    /// Whether padding or unused code lies between the two, or the first looks like a return: short, and reading.
    bool mayEndFunction(const Instruction& last, const Instruction& next) const
    {
        const std::uint32_t size = m_image.steps[last.step].size;
        const bool reads = last.step + 1 < m_image.steps.size() && m_image.steps[last.step + 1].ops == Ops::Read;
        return last.address + size < next.address || (size <= 2 && reads);
    }

    /// Two functions of one name may be neighbours. They part where no run crosses, and no compiled file has lines on
    /// both sides.
    void splitIntoFunctions(std::span<const Instruction> code)
    {
        std::map<TextId, std::uint64_t> lastAddressOfFile;
        for (const Instruction& instruction : code) {
            if (isInCompiledFile(instruction))
                lastAddressOfFile[placeOf(instruction.step).file] = instruction.address;
        }
        std::size_t start = 0;
        std::size_t boundary = 0;
        std::uint64_t reach = 0;
        bool hasCompiledFile = false;
        for (std::size_t at = 0; at < code.size(); ++at) {
            if (hasCompiledFile && reach < code[at].address && mayEndFunction(code[at - 1], code[at]))
                boundary = at;
            reach = std::max({reach, code[at].address, code[at].reach});
            if (!isInCompiledFile(code[at]))
                continue;
            if (boundary > start) {
                nameFunction(code.subspan(start, boundary - start));
                start = boundary;
            }
            hasCompiledFile = true;
            reach = std::max(reach, lastAddressOfFile[placeOf(code[at].step).file]);
        }
        nameFunction(code.subspan(start));
    }

    /// Even the first instruction may be inlined from a header, so a compiled file is preferred.
    void nameFunction(std::span<const Instruction> code)
    {
        auto own =
            std::find_if(code.begin(), code.end(), [&](const Instruction& one) { return isInCompiledFile(one); });
        if (own == code.end())
            own = std::find_if(code.begin(), code.end(),
                               [&](const Instruction& one) { return placeOf(one.step).line > 0; });
        const TextId file = placeOf((own == code.end() ? code.front() : *own).step).file;
        for (const Instruction& instruction : code)
            m_files[instruction.step] = file;
    }

    const Definitions::Image& m_image;
    const Symbols& m_symbols;
    std::vector<TextId> m_files;
};

} // namespace

FunctionFiles functionFilesOf(const Definitions& definitions)
{
    FunctionFiles files;
    for (const Definitions::Image& image : definitions.images())
        files.push_back(FunctionFinder(image, definitions.symbols()).filesByStep());
    return files;
}

} // namespace cachescope
