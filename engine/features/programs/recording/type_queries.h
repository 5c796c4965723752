#pragma once

#include "engine/features/programs/recording/debug_types.h"

namespace cachescope {

/// The variables whose types the recorder has asked for. They are answered together when their program ends.
class TypeQueries
{
public:
    /// `payload` is that of a WireTypeQueries frame.
    void add(std::string_view payload);
    /// The payload of a WireLayout frame for each variable whose type was found. It leaves no query behind.
    std::vector<std::string> takeAnswers();

private:
    struct Query
    {
        std::uint64_t variable = 0;
        TypeClue clue;
    };

    /// A variable may have several queries, the most telling first.
    std::map<std::string, std::vector<Query>> m_byBinary;
};

} // namespace cachescope
