#pragma once

#include "engine/policies/simulator.h"

/// Each factory is defined in its policy's file.
namespace cachescope::policies {
std::unique_ptr<Simulator> arc(const CacheSetup& setup);
std::unique_ptr<Simulator> arcInBytes(const CacheSetup& setup);
std::unique_ptr<Simulator> belady(const CacheSetup& setup);
std::unique_ptr<Simulator> beladyBypass(const CacheSetup& setup);
std::unique_ptr<Simulator> cacheus(const CacheSetup& setup);
std::unique_ptr<Simulator> car(const CacheSetup& setup);
std::unique_ptr<Simulator> clock(const CacheSetup& setup);
std::unique_ptr<Simulator> clockPro(const CacheSetup& setup);
std::unique_ptr<Simulator> fifo(const CacheSetup& setup);
std::unique_ptr<Simulator> gdsf(const CacheSetup& setup);
std::unique_ptr<Simulator> hyperbolic(const CacheSetup& setup);
std::unique_ptr<Simulator> lecar(const CacheSetup& setup);
std::unique_ptr<Simulator> lfu(const CacheSetup& setup);
std::unique_ptr<Simulator> lfuda(const CacheSetup& setup);
std::unique_ptr<Simulator> lhd(const CacheSetup& setup);
std::unique_ptr<Simulator> lirs(const CacheSetup& setup);
std::unique_ptr<Simulator> lru(const CacheSetup& setup);
std::unique_ptr<Simulator> lruK(const CacheSetup& setup);
std::unique_ptr<Simulator> mru(const CacheSetup& setup);
std::unique_ptr<Simulator> multiQueue(const CacheSetup& setup);
std::unique_ptr<Simulator> qdlp(const CacheSetup& setup);
std::unique_ptr<Simulator> random(const CacheSetup& setup);
std::unique_ptr<Simulator> s3Fifo(const CacheSetup& setup);
std::unique_ptr<Simulator> segmentedLru(const CacheSetup& setup);
std::unique_ptr<Simulator> sieve(const CacheSetup& setup);
std::unique_ptr<Simulator> twoQueue(const CacheSetup& setup);
std::unique_ptr<Simulator> windowTinyLfu(const CacheSetup& setup);

} // namespace cachescope::policies
