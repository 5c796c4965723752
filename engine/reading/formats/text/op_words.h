#pragma once

#include "engine/reading/records/read_options.h"

#include <vector>

namespace cachescope {

/// A format's words for each kind of operation, in lower case and separated by spaces. A word that ends in "*" matches
/// all that begin with it, and "*" alone matches any word of letters.
struct OpWords
{
    std::string_view reads = {};
    std::string_view writes = {};
    std::string_view fetches = {};
    std::string_view nonAccesses = {};
    std::string_view readWrites = {};
    /// These two are non-accesses, unless the trace is read as commands.
    std::string_view deletes = {};
    std::string_view expiries = {};
};

/// Looks operation words up without regard to case.
class OpTable
{
public:
    explicit OpTable(const OpWords& words);
    struct Entry
    {
        std::string_view word;
        bool isPrefix;
        Ops ops;
        Effect effect;
    };

    /// Null for an unknown word.
    const Entry* entryFor(std::string_view word) const;

    std::optional<Ops> find(std::string_view word) const
    {
        const Entry* entry = entryFor(word);
        return entry ? std::optional(entry->ops) : std::nullopt;
    }

private:
    std::vector<Entry> m_entries;
};

inline constexpr OpWords readOrWriteWords{.reads = "r read", .writes = "w write"};

inline constexpr OpWords zeroReadsWords{.reads = "0", .writes = "1"};

/// SCSI command codes in hex.
inline constexpr OpWords scsiWords{
    .reads = "28 8 08 a8 88", .writes = "2a a 0a aa 8a", .nonAccesses = "0 00 12 1a 25 35 41 42 5a 91 93 9e"};

inline constexpr OpWords httpWords{.reads = "get", .nonAccesses = "*", .deletes = "delete purge"};

constexpr Effect effectOfHttpMethod(std::string_view method)
{
    return method == "DELETE" || method == "PURGE" ? Effect::Delete : Effect::None;
}

/// For tables from anywhere. PUT stores an object, as in an object store's log.
inline constexpr OpWords commonOpWords{
    .reads = "r get read l load gets get_lease rd ld getchunk*",
    .writes = "w set write s store put add replace cas append prepend incr decr update insert set_lease wr st "
              "putchunk* setex",
    .fetches = "i fetch ifetch instr instruction",
    .nonAccesses = "trim discard flush sync head post options patch connect trace copy",
    .readWrites = "m modify rw",
    .deletes = "d delete* del remove unlink purge",
    .expiries = "expire touch",
};

} // namespace cachescope
