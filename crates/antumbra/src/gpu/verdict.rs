//! wgpu's complaints about what the library makes, as errors. Native back ends answer at once. A browser
//! answers later, and the library does not wait for it.

use std::{
    fmt,
    pin::Pin,
    sync::{Arc, Mutex, PoisonError},
    task::{Context, Poll, Waker},
};

use super::Gpu;
use crate::Error;

/// Whose mistake an invalid shader or binding is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Author {
    Host,
    Library,
}

trait Answer: Future<Output = Result<(), Error>> + wgpu::WasmNotSend {}
impl<T: Future<Output = Result<(), Error>> + wgpu::WasmNotSend> Answer for T {}

enum State {
    Awaited(Pin<Box<dyn Answer>>),
    Known(Result<(), Error>),
}

/// Whether something that was made is valid.
#[derive(Clone)]
pub(crate) struct Verdict(Arc<Mutex<State>>);

impl Verdict {
    #[cfg_attr(target_family = "wasm", allow(clippy::arc_with_non_send_sync))]
    fn of(answer: impl Answer + 'static) -> Self {
        Self(Arc::new(Mutex::new(State::Awaited(Box::pin(answer)))))
    }

    /// `Ok(false)` while there is no answer.
    pub fn is_valid(&self) -> Result<bool, Error> {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let result = match &mut *state {
            State::Known(result) => result.clone(),
            State::Awaited(answer) => match answer.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(result) => result,
                Poll::Pending => return Ok(false),
            },
        };
        *state = State::Known(result.clone());
        result.map(|()| true)
    }
}

impl fmt::Debug for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Verdict").finish_non_exhaustive()
    }
}

impl Gpu {
    /// Runs `create`. A complaint that comes at once is the error, and a later one is in the verdict.
    pub fn checked<T>(&self, author: Author, create: impl FnOnce() -> T) -> Result<(T, Verdict), Error> {
        // Before 31, wgpu panics on a browser's internal error. There, the pipeline is found invalid instead.
        let hears_compiler = cfg!(wgpu_31) || self.backend != wgpu::Backend::BrowserWebGpu;
        let outer = hears_compiler.then(|| self.device.push_error_scope(wgpu::ErrorFilter::Internal));
        let inner = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let created = create();
        let (invalid, internal) = (inner.pop(), outer.map(|scope| scope.pop()));
        let verdict = Verdict::of(async move {
            let invalid = invalid.await.map(|error| error.to_string());
            let internal = match internal {
                Some(internal) => internal.await.map(|error| error.to_string()),
                None => None,
            };
            blame(author, invalid, internal)
        });
        verdict.is_valid()?;
        Ok((created, verdict))
    }

    /// As [`checked`](Self::checked), for what may not fit in the device's memory.
    pub fn allocated<T>(&self, create: impl FnOnce() -> T) -> Result<(T, Verdict), Error> {
        // All that is made from a refused texture is invalid too, so that complaint comes second.
        let outer = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let inner = self.device.push_error_scope(wgpu::ErrorFilter::OutOfMemory);
        let created = create();
        let (lacking, invalid) = (inner.pop(), outer.pop());
        let verdict = Verdict::of(async move {
            match lacking.await {
                Some(_) => Err(Error::OutOfMemory),
                None => blame(Author::Library, invalid.await.map(|error| error.to_string()), None),
            }
        });
        verdict.is_valid()?;
        Ok((created, verdict))
    }
}

/// A back end's compiler complains by an internal error, and all that uses the pipeline is then invalid too.
fn blame(author: Author, invalid: Option<String>, internal: Option<String>) -> Result<(), Error> {
    match (internal, invalid, author) {
        (Some(text), ..) | (None, Some(text), Author::Library) => Err(Error::Backend(text)),
        (None, Some(text), Author::Host) => Err(Error::Shader(text)),
        (None, None, _) => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_compilers_complaint_is_the_back_ends_whoever_wrote_the_shader() {
        let text = |text: &str| Some(text.to_owned());
        assert_eq!(blame(Author::Host, text("invalid"), text("X3500")), Err(Error::Backend("X3500".into())));
        assert_eq!(blame(Author::Library, text("limit"), None), Err(Error::Backend("limit".into())));
        assert_eq!(blame(Author::Host, text("no entry"), None), Err(Error::Shader("no entry".into())));
    }

    #[test]
    fn a_late_answer_is_not_waited_for_and_then_stays() {
        let mut answers = [Poll::Pending, Poll::Ready(Err(Error::NotPrepared))].into_iter();
        let verdict = Verdict::of(std::future::poll_fn(move |_| answers.next().unwrap()));
        let asked = [(); 3].map(|()| verdict.is_valid());
        assert_eq!(asked, [Ok(false), Err(Error::NotPrepared), Err(Error::NotPrepared)]);
    }
}
