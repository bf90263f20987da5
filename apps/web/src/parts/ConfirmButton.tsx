import { Button, Group, Modal, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Action, type ActionProps } from './Action.tsx';
import { Form } from './Form.tsx';

interface Props extends Omit<ActionProps, 'onClick' | 'children'> {
  children: string;
  question: string;
  consequence: ReactNode;
  /** What has to be typed first, for an action that destroys something. */
  name?: string;
  /** The label of the way out, where “Cancel” is the action itself. */
  dismiss?: string;
  onConfirm(): void;
}

/** A button that asks first. */
export function ConfirmButton({ question, consequence, name, dismiss = 'Cancel', onConfirm, ...button }: Props) {
  const [typed, setTyped] = useState<string>();
  const close = () => setTyped(undefined);
  const unnamed = name !== undefined && typed?.trim() !== name;
  function confirm(): void {
    if (unnamed) return;
    close();
    onConfirm();
  }
  return (
    <>
      <Action {...button} onClick={() => setTyped('')} />
      <Modal opened={typed !== undefined} onClose={close} title={<b>{question}</b>}>
        <Form onSubmit={confirm}>
          <Text size="sm">{consequence}</Text>
          {name !== undefined && (
            <TextInput
              data-autofocus
              label={`Type ${name} to confirm`}
              autoComplete="off"
              value={typed ?? ''}
              onChange={(event) => setTyped(event.target.value)}
            />
          )}
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={close}>
              {dismiss}
            </Button>
            <Action type="submit" color="red" unless={unnamed && `Type ${name} first.`}>
              {button.children}
            </Action>
          </Group>
        </Form>
      </Modal>
    </>
  );
}
