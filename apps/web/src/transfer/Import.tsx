import { Navigate, useLocation, useNavigate, useParams } from 'react-router';
import { Page } from '../parts/Page.tsx';
import { PlacePicker } from '../parts/PlacePicker.tsx';
import { StepList } from '../parts/StepList.tsx';
import { placeName, usePlace } from '../shell/paths.ts';
import { Columns } from './Columns.tsx';
import { type ImportStepProps, useImportDraft } from './import-draft.ts';
import { Preview } from './Preview.tsx';
import { Source } from './Source.tsx';

const STEPS = { source: 'Choose a source', columns: 'Check the file', preview: 'Preview and commit' };

export function Import() {
  const place = usePlace();
  const { step = 'source' } = useParams();
  const { search } = useLocation();
  const navigate = useNavigate();
  const [draft, setDraft] = useImportDraft();
  const go = (to: keyof typeof STEPS, replace = false) =>
    navigate({ pathname: to === 'source' ? '/import' : `/import/${to}`, search }, { replace });
  if (!Object.hasOwn(STEPS, step) || (step !== 'source' && !draft))
    return <Navigate to={{ pathname: '/import', search }} replace />;

  const stepProps: ImportStepProps | null = draft && {
    draft,
    change: (options, format = draft.format) =>
      setDraft({ ...draft, format, options: { ...draft.options, ...options } }),
  };
  const hasColumns = step !== 'preview' || draft?.format === 'csv';
  return (
    <Page
      title="Import"
      lead={`An import is one commit on ${placeName(place)}. It never deletes, and no site changes until you apply it.`}
      actions={step === 'source' && <PlacePicker />}
      width={900}
    >
      <StepList
        steps={Object.values(STEPS).filter((name) => hasColumns || name !== STEPS.columns)}
        at={STEPS[step as keyof typeof STEPS]}
      />
      {step === 'source' && (
        <Source
          place={place}
          onChosen={(chosen) => {
            setDraft(chosen);
            go(chosen.options.upload ? 'columns' : 'preview');
          }}
        />
      )}
      {step === 'columns' && stepProps && (
        <Columns {...stepProps} onBack={() => go('source')} onDone={(skipped) => go('preview', skipped)} />
      )}
      {step === 'preview' && stepProps && (
        <Preview {...stepProps} place={place} onBack={() => go(hasColumns ? 'columns' : 'source')} />
      )}
    </Page>
  );
}
