#pragma once

#include "engine/reading/formats/detection/detection.h"
#include "engine/reading/trace/decoded_source.h"
#include "engine/reading/trace/trace_info.h"

namespace cachescope {

/// Detects the format, waiting for more of a slow source while the answer is unclear.
Detection detect(DecodedSource& decoded, const ReadOptions& options);

/// Like detect(). If `options` leave the playback open, it is set to the one that the first records suggest, if any.
Detection detectAndSettlePlayback(DecodedSource& decoded, ReadOptions& options);

/// Everything that is known before the first record is read. Throws UsageError if an option does not fit the format.
TraceInfo describeTrace(const TraceSource& source, const Detection& detection, const ReadOptions& options,
                        const std::vector<std::string>& layers);

std::vector<Choice> choicesAmong(const std::vector<ArchiveMember>& members);

/// Runs `work`, and puts the source's name in front of any complaint about the input.
void namingSource(const TraceSource& source, const std::function<void()>& work);

} // namespace cachescope
