#pragma once

#include "engine/formats/column_layout.h"

namespace cachescope {

inline constexpr OpWords readOrWriteWords{.reads = "r read", .writes = "w write"};

/// SCSI command codes in hex.
inline constexpr OpWords scsiWords{
    .reads = "28 8 08 a8 88", .writes = "2a a 0a aa 8a", .nonAccesses = "0 00 12 1a 25 35 41 42 5a 91 93 9e"};

/// For tables from anywhere. PUT stores an object, as in an object store's log.
inline constexpr OpWords commonOpWords{
    .reads = "r get read l load gets get_lease rd",
    .writes = "w set write s store put add replace cas append prepend incr decr update insert set_lease wr",
    .fetches = "i fetch ifetch instr instruction",
    .nonAccesses = "d delete del remove trim discard flush sync head post options patch connect trace copy",
    .readWrites = "m modify rw",
};

} // namespace cachescope
