import { Navigate, useLocation, useNavigate, useParams } from 'react-router';
import { Page } from '../parts/Page.tsx';
import { PlacePicker } from '../parts/PlacePicker.tsx';
import { StepList } from '../parts/StepList.tsx';
import { placeName, usePlace } from '../shell/paths.ts';
import { Columns } from './Columns.tsx';
import { Preview } from './Preview.tsx';
import { Source } from './Source.tsx';
import { type Stage, useWish } from './wish.ts';

const STEPS = { source: 'Choose a source', columns: 'Check the file', preview: 'Preview and commit' };

export function Import() {
  const place = usePlace();
  const { step = 'source' } = useParams();
  const { search } = useLocation();
  const navigate = useNavigate();
  const [wish, setWish] = useWish();
  const go = (to: keyof typeof STEPS, replace = false) =>
    navigate({ pathname: to === 'source' ? '/import' : `/import/${to}`, search }, { replace });
  if (!Object.hasOwn(STEPS, step) || (step !== 'source' && !wish))
    return <Navigate to={{ pathname: '/import', search }} replace />;

  const stage: Stage | null = wish && {
    wish,
    change: (options, format = wish.format) => setWish({ ...wish, format, options: { ...wish.options, ...options } }),
  };
  const hasColumns = step !== 'preview' || wish?.format === 'csv';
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
            setWish(chosen);
            go(chosen.options.upload ? 'columns' : 'preview');
          }}
        />
      )}
      {step === 'columns' && stage && (
        <Columns {...stage} onBack={() => go('source')} onDone={(skipped) => go('preview', skipped)} />
      )}
      {step === 'preview' && stage && (
        <Preview {...stage} place={place} onBack={() => go(hasColumns ? 'columns' : 'source')} />
      )}
    </Page>
  );
}
