#pragma once

#include "engine/features/programs/recording/reference.h"

#include <span>
#include <vector>

namespace cachescope {

/// A stretch of references, with the data references apart from the instruction fetches. Each kind then goes through
/// its own first-level cache in a loop that never asks which kind comes next.
class ReferencesByKind
{
public:
    void clear() { m_dataCount = m_fetchCount = 0; }
    void append(std::span<const Reference> references);

    std::size_t size() const { return m_dataCount + m_fetchCount; }
    std::span<const Reference> data() const { return {m_data.data(), m_dataCount}; }
    std::span<const Reference> fetches() const { return {m_fetches.data(), m_fetchCount}; }

    /// Appends the data references and the fetches with the given rising indexes to `out`, in their original order.
    void merge(std::span<const std::uint32_t> dataIndexes, std::span<const std::uint32_t> fetchIndexes,
               std::vector<Reference>& out) const;

private:
    std::vector<Reference> m_data;
    std::vector<Reference> m_fetches;
    /// For each fetch, the number of data references before it.
    std::vector<std::uint32_t> m_dataBefore;
    std::uint32_t m_dataCount = 0;
    std::uint32_t m_fetchCount = 0;
};

} // namespace cachescope
