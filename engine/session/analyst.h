#pragma once

#include "engine/session/live_drafts.h"
#include "engine/session/loader.h"
#include "engine/session/questions/inquiry.h"
#include "engine/session/questions/streaming.h"

namespace cachescope {

/// Keeps one trace's results in step with a view. An analyst belongs to one thread.
class Analyst
{
public:
    /// `news` is called by workers when update() has something to add.
    Analyst(Results results, RunMode mode, std::function<void()> news);

    void receive(Delivery delivery);
    /// Takes in finished work, and plans again only if the view has changed or the plan was waiting for that work.
    const Results& update(const View& view);
    /// What made the loading, or the gathering of results, fail. A topic that fails is named in the results instead.
    const std::exception_ptr& error() const { return m_error; }

private:
    using Clock = std::chrono::steady_clock;

    /// Tells the inquiry what is known of the streamed trace now.
    void followStream();
    /// For a trace that turns out to be unusable after it was delivered.
    void fail(const std::exception_ptr& error);
    void advance(const View& view);

    Results m_results;
    RunMode m_mode;
    std::function<void()> m_news;
    /// The drafts work while the trace is read, and the inquiry afterwards.
    std::unique_ptr<LiveDrafts> m_liveDrafts;
    std::unique_ptr<Inquiry> m_inquiry;
    std::optional<View> m_plannedView;
    bool m_needsPlan = false;

    /// Its stream is null unless the trace is streamed. The inquiry then works from the first delivery on.
    StreamedTrace m_streamed;
    std::size_t m_cutsSeen = 0;
    Clock::time_point m_start = Clock::now();
    Clock::time_point m_nextDraft = m_start;
    std::exception_ptr m_error;
};

} // namespace cachescope
