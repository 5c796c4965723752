#pragma once

#include "engine/features/stores/capture/capture_request.h"
#include "engine/reading/input/trace_source.h"

#include <atomic>
#include <mutex>

namespace cachescope {

/// A capture that the window makes, and its temporary file. Any thread may ask.
class CaptureRun : public TraceProducer
{
public:
    explicit CaptureRun(CaptureRequest request);

    /// "reached its time limit". Empty while the capture runs.
    std::string ending() const;

    std::string_view noun() const override { return "capture"; }
    std::string_view suffix() const override;
    bool isRunning() const override { return ending().empty(); }
    void save(const std::string& path) const override;
    bool isSaved() const override { return m_isSaved; }

    void end(const std::string& ending);
    /// The first call starts the capture, and forgets the password. Later ones read what was captured.
    std::unique_ptr<SourceStream> open();

private:
    std::unique_ptr<SourceStream> openFile() const;

    mutable std::mutex m_mutex;
    std::optional<CaptureRequest> m_request;
    std::string m_ending;
    Descriptor m_file;
    mutable std::atomic<bool> m_isSaved = false;
};

/// While the capture runs, the source gives what was known of the server at its start. Open it again for the rest.
TraceSource captureSource(const CaptureRequest& request);

} // namespace cachescope
