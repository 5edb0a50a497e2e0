//! Submits the unfinished cells to Slurm as job arrays, and follows them.

mod array;
mod client;
mod queue;
mod request;
mod wait;

use std::path::Path;

pub use self::array::JobArray;
use self::client::Answer;
pub use self::queue::queued;
use self::request::Request;
pub use self::request::Slurm;
pub use self::wait::wait_for_slurm;
use crate::local::table_builders_first;
use crate::{Cell, Folder, Manifest, RunError, Survey, stored};

impl Slurm {
    /// Submits the unfinished cells that are not queued already, asking for less until the cluster
    /// accepts. `program` must be `calvaria`, and both it and the folder must be visible from
    /// the nodes.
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
        let (manifest, unfinished) = (survey.manifest(), table_builders_first(survey.unfinished()));
        let (mut arrays, mut request) = (Vec::new(), None);
        loop {
            let mut cells = unfinished.clone();
            cells.retain(|cell| !waiting.contains(&cell.id));
            if cells.is_empty() {
                return Ok(arrays);
            }
            let request = request.get_or_insert_with(|| Request::new(self));
            let (array, answer) = offer(request, folder, manifest, &cells, program)?;
            let (Answer::Refused(said) | Answer::Full(said) | Answer::Unclear(said)) = &answer
            else {
                request.explain();
                waiting.extend(&array.cells);
                arrays.push(array);
                continue;
            };
            let stuck = |cause: &str| stuck(cause, unfinished.len() - cells.len(), cells.len());
            match answer {
                Answer::Unclear(_) => {
                    return Err(stuck(&format!("sbatch may or may not have got through: {said}")));
                }
                // sbatch was stopped between two tries, but may just have made the second.
                Answer::Full(_) => {
                    waiting.extend(queued(folder).map_err(|e| stuck(&e.to_string()))?)
                }
                _ => {}
            }
            request.concede(said).map_err(|said| stuck(&format!("sbatch refused: {said}")))?;
        }
    }
}

/// The array is on file before Slurm hears of it, so that no crash can leave it queued unknown.
fn offer(
    request: &mut Request<'_>,
    folder: &Folder,
    manifest: &Manifest,
    cells: &[&Cell],
    program: &Path,
) -> Result<(JobArray, Answer), RunError> {
    let (cells, tasks) = request.fit(cells);
    let mut array = JobArray::new(cells.iter().map(|cell| cell.id).collect(), tasks);
    array.cluster = request.cluster();
    let [script, file] = array.store(folder, program)?;
    let answer = client::sbatch(folder.path(), &request.arguments(manifest, cells), &script);
    match &answer {
        Ok(Answer::Accepted { job, cluster }) => {
            (array.job, array.cluster) = (*job, cluster.clone());
            stored::write(&file, &array)?;
        }
        Ok(Answer::Full(_) | Answer::Unclear(_)) => {}
        Ok(Answer::Refused(_)) | Err(_) => {
            let _ = [script, file].map(std::fs::remove_file);
        }
    }
    Ok((array, answer?))
}

fn stuck(cause: &str, queued: usize, left: usize) -> RunError {
    RunError::Failed(format!(
        "{cause}\nCells queued: {queued}. Not submitted: {left}. Mend the cause, or wait for room \
         in the queue, and give the same command again; it submits only what is neither finished \
         nor queued."
    ))
}
