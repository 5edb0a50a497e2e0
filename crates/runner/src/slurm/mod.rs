//! Submits the unfinished cells to Slurm as job arrays, and follows them.

mod array;
mod client;
mod queue;
mod request;
mod site;
mod wait;

use std::path::Path;

pub use self::array::JobArray;
use self::client::Answer;
pub use self::queue::queued;
use self::request::Request;
pub use self::request::Slurm;
pub use self::wait::wait_for_slurm;
use crate::local::table_builders_first;
use crate::progress::note;
use crate::{Cell, Folder, RunError, Survey, stored};

impl Slurm {
    /// Submits the unfinished cells that are not queued already, asking for less until the cluster
    /// accepts. `program` must be `calvaria`, and both it and the folder must be visible from
    /// the nodes. No task is given less time than one of its cells needs.
    pub fn submit(&self, folder: &Folder, program: &Path) -> Result<Vec<JobArray>, RunError> {
        let folder = &Folder::new(std::path::absolute(folder.path()).map_err(RunError::failed)?);
        // The queue first: a task that ends between the two looks has left its records.
        let mut waiting = queued(folder).map_err(|error| match error {
            RunError::Failed(cause) => RunError::Failed(format!(
                "{cause}\nNothing was submitted, since some cells may be queued. Try again, or \
                 delete {} if you know that none is.",
                folder.scratch("slurm", "").display()
            )),
            other => other,
        })?;
        let survey = Survey::read(folder)?;
        let unfinished = table_builders_first(survey.unfinished());
        let mut cells = unfinished.clone();
        cells.retain(|cell| !waiting.contains(&cell.id));
        let mut arrays = Vec::new();
        if cells.is_empty() {
            return Ok(arrays);
        }
        let stuck =
            |cause: &str, left: &[&Cell]| stuck(cause, unfinished.len() - left.len(), left.len());
        let mut request =
            Request::new(self, survey.manifest(), &cells).map_err(|why| stuck(&why, &cells))?;
        while !cells.is_empty() {
            let (array, answer) = self.offer(&mut request, folder, &cells, program)?;
            match answer {
                Answer::Accepted { .. } => {
                    request.explain();
                    waiting.extend(&array.cells);
                    arrays.push(array);
                }
                Answer::Nameless(said) if self.only_tests() => {
                    request.explain();
                    note(&said);
                    break;
                }
                Answer::Nameless(said) | Answer::Unclear(said) => {
                    let cause = format!("sbatch may or may not have got through: {said}");
                    return Err(stuck(&cause, &cells));
                }
                Answer::Full => {
                    // sbatch was stopped between two tries, but may just have made the second.
                    waiting.extend(queued(folder).map_err(|e| stuck(&e.to_string(), &cells))?);
                    request.concede(client::FULL).map_err(|why| stuck(&why, &cells))?;
                }
                Answer::Refused(said) => {
                    request.concede(&said).map_err(|why| stuck(&why, &cells))?
                }
            }
            cells.retain(|cell| !waiting.contains(&cell.id));
        }
        Ok(arrays)
    }

    /// The array is on file before Slurm hears of it, so that no crash can leave it queued unknown.
    fn offer(
        &self,
        request: &mut Request<'_>,
        folder: &Folder,
        cells: &[&Cell],
        program: &Path,
    ) -> Result<(JobArray, Answer), RunError> {
        let (cells, tasks) = request.fit(cells);
        let mut array = JobArray::new(cells.iter().map(|cell| cell.id).collect(), tasks);
        array.cluster = self.cluster();
        let [script, file] = array.store(folder, program)?;
        let answer = client::sbatch(folder.path(), &request.arguments(), &script);
        if let Ok(Answer::Accepted { job, cluster }) = &answer {
            (array.job, array.cluster) = (*job, cluster.clone());
            stored::write(&file, &array)?;
        } else if self.only_tests() || matches!(answer, Ok(Answer::Refused(_)) | Err(_)) {
            let _ = [script, file].map(std::fs::remove_file);
        }
        Ok((array, answer?))
    }
}

fn stuck(cause: &str, queued: usize, left: usize) -> RunError {
    RunError::Failed(format!(
        "{cause}\nCells queued: {queued}. Not submitted: {left}. Mend the cause, or wait for room \
         in the queue, and give the same command again; it submits only what is neither finished \
         nor queued."
    ))
}
