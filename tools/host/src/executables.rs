//! What a driver's compiler says of a pipeline.

use ash::{khr, vk};

use crate::{Device, Result};

/// One stage of a pipeline as the driver has compiled it.
pub struct Executable {
    /// The shaders in it.
    pub stages: vk::ShaderStageFlags,
    /// Under the driver's own names.
    pub statistics: Vec<(String, f64)>,
    /// The last form that the driver shows, if it shows any.
    pub machine_code: Option<String>,
}

impl Device {
    /// Asks about a pipeline.
    ///
    /// # Safety
    /// The device must have been made with `inspect_pipelines`, and the pipeline must be the library's, and alive.
    pub unsafe fn executables(&self, pipeline: vk::Pipeline) -> Result<Vec<Executable>> {
        let extension = khr::pipeline_executable_properties::Device::new(&self.instance.raw, &self.raw);
        let all = extension
            .get_pipeline_executable_properties(&vk::PipelineInfoKHR::default().pipeline(pipeline))?;
        let describe = |(index, properties): (u32, &vk::PipelineExecutablePropertiesKHR)| {
            let info = vk::PipelineExecutableInfoKHR::default().pipeline(pipeline).executable_index(index);
            let statistics = extension
                .get_pipeline_executable_statistics(&info)?
                .iter()
                .map(|found| statistic(found))
                .collect();
            if self.inspects != Some(true) {
                return Ok(Executable { stages: properties.stages, statistics, machine_code: None });
            }
            // The first call gives the sizes, and the second fills the buffers.
            let mut forms = extension.get_pipeline_executable_internal_representations(&info)?;
            let mut texts: Vec<Vec<u8>> = forms.iter().map(|form| vec![0; form.data_size]).collect();
            forms.iter_mut().zip(&mut texts).for_each(|(form, text)| form.p_data = text.as_mut_ptr().cast());
            let fill = extension.fp().get_pipeline_executable_internal_representations_khr;
            fill(self.raw.handle(), &info, &mut (forms.len() as u32), forms.as_mut_ptr()).result()?;
            let last =
                forms.iter().zip(&texts).rfind(|(form, text)| form.is_text == vk::TRUE && text.len() > 1);
            let machine_code =
                last.map(|(_, text)| String::from_utf8_lossy(text).trim_end_matches('\0').to_owned());
            Ok(Executable { stages: properties.stages, statistics, machine_code })
        };
        (0..).zip(&all).map(describe).collect()
    }
}

/// # Safety
/// The driver must have filled in `found`, so that its `format` names the live field of its union.
unsafe fn statistic(found: &vk::PipelineExecutableStatisticKHR) -> (String, f64) {
    use vk::PipelineExecutableStatisticFormatKHR as Format;
    let value = match found.format {
        Format::BOOL32 => found.value.b32.into(),
        Format::INT64 => found.value.i64 as f64,
        Format::UINT64 => found.value.u64 as f64,
        _ => found.value.f64,
    };
    (found.name_as_c_str().unwrap_or_default().to_string_lossy().into_owned(), value)
}
