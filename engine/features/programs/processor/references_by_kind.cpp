#include "engine/features/programs/processor/references_by_kind.h"

namespace cachescope {

void ReferencesByKind::append(std::span<const Reference> references)
{
    m_data.resize(std::max(m_data.size(), m_dataCount + references.size()));
    m_fetches.resize(std::max(m_fetches.size(), m_fetchCount + references.size()));
    m_dataBefore.resize(m_fetches.size());
    Reference* const data = m_data.data();
    Reference* const fetches = m_fetches.data();
    std::uint32_t* const dataBefore = m_dataBefore.data();
    std::uint32_t dataCount = m_dataCount;
    std::uint32_t fetchCount = m_fetchCount;
    for (const Reference& reference : references) {
        if (reference.isFetch()) {
            dataBefore[fetchCount] = dataCount;
            fetches[fetchCount++] = reference;
        } else {
            data[dataCount++] = reference;
        }
    }
    m_dataCount = dataCount;
    m_fetchCount = fetchCount;
}

void ReferencesByKind::merge(std::span<const std::uint32_t> dataIndexes, std::span<const std::uint32_t> fetchIndexes,
                             std::vector<Reference>& out) const
{
    auto data = dataIndexes.begin();
    for (const std::uint32_t fetch : fetchIndexes) {
        for (; data != dataIndexes.end() && *data < m_dataBefore[fetch]; ++data)
            out.push_back(m_data[*data]);
        out.push_back(m_fetches[fetch]);
    }
    for (; data != dataIndexes.end(); ++data)
        out.push_back(m_data[*data]);
}

} // namespace cachescope
