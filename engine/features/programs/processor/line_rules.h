#pragma once

#include "engine/features/programs/processor/processor.h"
#include "engine/features/programs/recording/reference.h"

#include <bit>
#include <span>
#include <utility>

namespace cachescope {

/// How references become touches of one level's lines.
struct LineRules
{
    Rules rules = Rules::Cachegrind;
    Bytes dataLine{64};
    Bytes fetchLine{64};
    /// A reference of more bytes than this is shortened to it.
    Bytes longest{64};

    /// Splits references as the rules say, and calls `visit` with the pieces. Each piece counts as one reference, and
    /// touches one or two lines.
    template <typename Visit>
    void apply(std::span<const Reference> references, const Visit& visit) const
    {
        if (rules == Rules::Cachegrind)
            return visit(references);
        std::array<Reference, 1024> pieces;
        std::size_t count = 0;
        for (const Reference whole : references) {
            const std::uint64_t line = (whole.isFetch() ? fetchLine : dataLine).count();
            const std::uint64_t length = rules == Rules::Cachelab ? 1 : std::max(whole.size(), 1U);
            for (const Ops ops : {Ops::Fetch, Ops::Read, Ops::Write}) {
                for (std::uint64_t done = 0; overlap(whole.ops(), ops) && done < length;) {
                    const std::uint64_t size = std::min(line - ((whole.address + done) & (line - 1)), length - done);
                    pieces[count++] = {whole.address + done, size, ops, whole.origin};
                    done += size;
                    if (count == pieces.size())
                        visit(std::span<const Reference>(pieces.data(), std::exchange(count, 0)));
                }
            }
        }
        visit(std::span<const Reference>(pieces.data(), count));
    }

    auto operator<=>(const LineRules&) const = default;
};

/// The line in which a reference starts, and whether it reaches the next.
class LineSpanner
{
public:
    LineSpanner(Bytes line, Bytes longest)
        : m_shift(static_cast<unsigned>(std::countr_zero(line.count())))
        , m_line(line.count())
        , m_longest(longest.count())
    {
    }

    std::uint64_t firstLine(Reference reference) const { return reference.address >> m_shift; }
    bool reachesNext(Reference reference) const
    {
        return (reference.address & (m_line - 1)) + std::min<std::uint64_t>(reference.size(), m_longest) > m_line;
    }

private:
    unsigned m_shift;
    std::uint64_t m_line;
    std::uint64_t m_longest;
};

} // namespace cachescope
