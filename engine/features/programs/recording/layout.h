#pragma once

#include "engine/core/units.h"

#include <string>
#include <vector>

namespace cachescope {

class NumberReader;

/// Where a structure's fields lie. Bytes that no field covers are padding.
struct Layout
{
    static constexpr std::size_t mostFields = 256;
    static constexpr std::size_t longestName = 256;
    static constexpr Bytes largestSize{1U << 20U};

    struct Field
    {
        std::string name;
        Bytes offset;
        Bytes size;

        bool operator==(const Field&) const = default;
    };

    std::string name;
    /// 0 if the layout is not known.
    Bytes size;
    std::vector<Field> fields;

    /// The form in a recording. Reading throws BrokenStream if the layout is damaged or passes a limit.
    void appendTo(std::string& payload) const;
    static Layout read(NumberReader& reader);

    bool operator==(const Layout&) const = default;
};

} // namespace cachescope
